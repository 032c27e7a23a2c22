package io.s3integrity.testkit;

/** Something that a server may lack. See {@link S3Contract#without}. */
public sealed interface Capability permits Algorithm, Damage, Feature, Forgery, Mode {}
