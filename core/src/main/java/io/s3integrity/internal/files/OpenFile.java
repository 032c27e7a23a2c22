package io.s3integrity.internal.files;

import java.nio.channels.FileChannel;

/** A file's channel, and its size as it was opened. */
public record OpenFile(FileChannel channel, long size) {}
