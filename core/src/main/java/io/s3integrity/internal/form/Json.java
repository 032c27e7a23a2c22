package io.s3integrity.internal.form;

import java.util.List;
import java.util.Map;

/** A value in a policy. */
sealed interface Json {
  record Quoted(String text) implements Json {}

  /** A number, {@code true}, {@code false} or {@code null}, as it was written. */
  record Bare(String text) implements Json {}

  record Array(List<Json> items) implements Json {}

  record Members(Map<String, Json> byName) implements Json {}
}
