package io.s3integrity.object;

import static java.util.Objects.requireNonNull;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.internal.xml.BoundedXml;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The body of a DeleteObjects request. Immutable. */
public final class DeleteRequest {
  private static final int MAX_LENGTH = 2 << 20;
  private static final int MAX_OBJECTS = 1000;
  private static final Set<String> FIELDS =
      Set.of("Key", "VersionId", "ETag", "Size", "LastModifiedTime");

  /**
   * One object to delete.
   *
   * @param key the key, exactly as sent
   * @param versionId the version, if the request names one
   * @param conditions the text of any {@code ETag}, {@code Size} and {@code LastModifiedTime}
   *     elements, by name. {@link WriteConditions#ofDelete(Target, io.s3integrity.http.Profile)}
   *     reads them. A host that does not compare them must not delete the object
   */
  public record Target(String key, Optional<String> versionId, Map<String, String> conditions) {
    /** Copies the conditions. */
    public Target {
      requireNonNull(key);
      requireNonNull(versionId);
      conditions = Map.copyOf(conditions);
    }
  }

  private final List<Target> objects;
  private final boolean quiet;

  private DeleteRequest(List<Target> objects, boolean quiet) {
    this.objects = List.copyOf(objects);
    this.quiet = quiet;
  }

  /**
   * Reads the body that {@code UploadRequest.open} gives, whose verdict comes before any XML is
   * parsed. It may have 2 MiB and 1000 objects, and no DTD.
   *
   * @throws IntegrityException if the body is damaged, or the XML is malformed or too long
   * @throws IOException if the body cannot be read
   */
  public static DeleteRequest parse(VerifyingInputStream body) throws IOException {
    return read(body);
  }

  /**
   * Reads a body, and compares it with no digest.
   *
   * @throws IntegrityException if the XML is malformed or too long
   * @throws IOException if the body cannot be read
   * @deprecated A raw body that is damaged would name other keys. Use {@link
   *     #parse(VerifyingInputStream)}.
   */
  @Deprecated
  public static DeleteRequest parse(InputStream body) throws IOException {
    return read(body);
  }

  private static DeleteRequest read(InputStream body) throws IOException {
    BoundedXml xml =
        BoundedXml.read(
            body, MAX_LENGTH, RequestRefusedException::new, BoundedXml.malformedError());
    xml.require(xml.name().equals("Delete"));
    List<Target> objects = new ArrayList<>();
    boolean quiet = false;
    while (xml.nextChild()) {
      if (xml.name().equals("Quiet")) {
        quiet = Boolean.parseBoolean(xml.text().strip());
      } else {
        xml.require(xml.name().equals("Object") && objects.size() < MAX_OBJECTS);
        objects.add(readTarget(xml));
      }
    }
    xml.end();
    xml.require(!objects.isEmpty());
    return new DeleteRequest(objects, quiet);
  }

  private static Target readTarget(BoundedXml xml) throws IntegrityException {
    Map<String, String> fields = new HashMap<>();
    while (xml.nextChild()) {
      String name = xml.name();
      xml.require(FIELDS.contains(name) && !fields.containsKey(name));
      fields.put(name, name.equals("Key") ? xml.text() : xml.text().strip());
    }
    String key = Optional.ofNullable(fields.remove("Key")).orElseThrow(xml::malformed);
    Optional<String> version = Optional.ofNullable(fields.remove("VersionId"));
    return new Target(key, version.filter(text -> !text.isEmpty()), fields);
  }

  /** Returns the objects, in the client's order. */
  public List<Target> objects() {
    return objects;
  }

  /** Tells whether the response is to list only the objects that could not be deleted. */
  public boolean quiet() {
    return quiet;
  }
}
