/**
 * What each command takes from its process: the streams, the terminal, the JVM's modules and the
 * exit status.
 */
@NullMarked
package io.s3integrity.cli.process;

import org.jspecify.annotations.NullMarked;
