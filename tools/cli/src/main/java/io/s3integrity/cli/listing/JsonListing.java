package io.s3integrity.cli.listing;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.io.function.IOConsumer;

/**
 * Reads any number of JSON values, alone or in arrays. Each is a page of S3's, one object as S3,
 * rclone or mc writes it, or an Inventory manifest.
 */
final class JsonListing {
  static final String BATCH_REPORT = "it is a report of S3 Batch Operations";

  private static final List<String> PAGE_MEMBERS =
      List.of(
          "contents",
          "versions",
          "deletemarkers",
          "commonprefixes",
          "istruncated",
          "keycount",
          "nexttoken",
          "prefix",
          "requestcharged");

  private final Listing listing;
  private final Path near;
  private final JsonParser json;
  private final Pages pages = new Pages();

  JsonListing(Reader text, Listing listing, Path near) throws IOException {
    this.listing = listing;
    this.near = near;
    json = new JsonFactory().createParser(text);
  }

  void read() throws IOException {
    try {
      while (json.nextToken() != null) {
        forEachObject(this::readAnything);
      }
    } catch (JsonProcessingException e) {
      String cause =
          e.getOriginalMessage()
              .replaceAll("\\s*\\((start marker|for \\w+ starting).*|(, from|: enable) `.*", "");
      throw new ListingException("its JSON is cut or malformed: " + cause, e).at(line());
    } catch (ListingException e) {
      throw e.at(line());
    }
    pages.requireLast();
  }

  private void readAnything(Fields fields) throws IOException {
    List<Fields> dataFiles = new ArrayList<>();
    readMembers(
        fields,
        name -> {
          switch (name) {
            case "contents", "versions" -> forEachFlat(object -> add(object, "key"));
            case "commonprefixes" ->
                forEachFlat(each -> listing.addHiddenFolder(each.key("prefix")));
            case "files" -> forEachFlat(dataFiles::add);
            case "hashes", "error" -> forEachObject(unused -> readMembers(fields, this::skip));
            default -> skip(name);
          }
        });
    take(fields, dataFiles);
  }

  private void take(Fields fields, List<Fields> dataFiles) throws IOException {
    if (fields.text("error").isPresent()
        || fields.text("code").isPresent()
        || fields.text("status").equals(Optional.of("error"))) {
      throw ListingException.errorDocument(
          fields.text("message").or(() -> fields.text("code")).orElse("no message"));
    } else if (fields.has("key")) {
      add(fields, "key");
    } else if (fields.has("path")) {
      add(fields, "path");
    } else if (fields.has("fileformat") || fields.has("fileschema")) {
      new Inventory(fields, near, listing).read(dataFiles);
    } else if (fields.has("reportschema")
        || fields.text("format").orElse("").startsWith("Report")) {
      throw ListingException.unsupported(BATCH_REPORT);
    } else if (Stream.of("contents", "versions").anyMatch(name -> fields.text(name).isPresent())) {
      throw ListingException.unsupported("a page has text in place of its objects");
    } else if (PAGE_MEMBERS.stream().anyMatch(fields::has)
        && Stream.of("buckets", "uploads").noneMatch(fields::has)) {
      pages.add(fields);
    } else {
      throw ListingException.unsupported(
          "this JSON object is no page of a listing, and has no key");
    }
  }

  /** These keys are decoded already, even where a page says EncodingType. */
  private void add(Fields fields, String member) throws IOException {
    String key = fields.key(member);
    Optional<Listed> object =
        fields.toObject(member.equals("path") ? Fields.asListedByRclone(key) : List.of(key));
    if (object.isPresent()) {
      listing.add(object.get());
    } else if (fields.isFolder()) {
      listing.addFolder(key);
    }
  }

  /** Takes the current value as an array of objects, one object, or null for none. */
  private void forEachObject(IOConsumer<Fields> reader) throws IOException {
    if (json.currentToken() == JsonToken.START_ARRAY) {
      while (json.nextToken() != JsonToken.END_ARRAY) {
        forEachObject(reader);
      }
    } else if (json.currentToken() == JsonToken.START_OBJECT) {
      reader.accept(new Fields());
    } else if (json.currentToken() != JsonToken.VALUE_NULL) {
      throw ListingException.unsupported(
          "it has " + ListingException.quote(json.getText()) + " where an object should be");
    }
  }

  private void forEachFlat(IOConsumer<Fields> action) throws IOException {
    forEachObject(
        fields -> {
          readMembers(fields, this::skip);
          action.accept(fields);
        });
  }

  /**
   * Puts each member into the fields. An array or an object has no text, and goes to the reader.
   */
  private void readMembers(Fields fields, IOConsumer<String> nested) throws IOException {
    while (json.nextToken() == JsonToken.FIELD_NAME) {
      String name = Fields.normal(json.currentName());
      JsonToken value = json.nextToken();
      fields.put(
          name, value.isScalarValue() && value != JsonToken.VALUE_NULL ? json.getText() : "");
      if (value.isStructStart()) {
        nested.accept(name);
      }
    }
  }

  private void skip(String unusedName) throws IOException {
    json.skipChildren();
  }

  private String line() {
    return "line " + json.currentLocation().getLineNr();
  }
}
