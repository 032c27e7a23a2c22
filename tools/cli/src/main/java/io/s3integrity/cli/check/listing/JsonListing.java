package io.s3integrity.cli.check.listing;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.s3integrity.cli.values.SavedFileException;
import io.s3integrity.cli.values.Words;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.function.IOConsumer;

/**
 * Reads any number of JSON values, alone or in arrays. Each is a page of S3's, one object as S3,
 * rclone, mc or s5cmd writes it, mc's summary, or a manifest.
 */
final class JsonListing {
  private static final Pattern BUCKET_OF_URL = Pattern.compile("^s3://[^/]+/");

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
  private final PageSequence pages = new PageSequence();
  private long objectsSinceSummary;
  private long foldersSinceSummary;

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
    } catch (SavedFileException e) {
      throw e.at(line());
    }
    pages.requireLast();
  }

  private void readAnything(ListingFields fields) throws IOException {
    List<ListingFields> dataFiles = new ArrayList<>();
    readMembers(
        fields,
        name -> {
          switch (name) {
            case "contents", "versions" ->
                forEachFlat(object -> add(object, List.of(object.key("key"))));
            case "commonprefixes" ->
                forEachFlat(each -> listing.addHiddenFolder(each.key("prefix")));
            case "files", "results" -> forEachFlat(dataFiles::add);
            case "hashes", "error" -> forEachObject(unused -> readMembers(fields, this::skip));
            default -> readDetails(fields, name);
          }
        });
    take(fields, dataFiles);
  }

  private void take(ListingFields fields, List<ListingFields> dataFiles) throws IOException {
    if (fields.text("error").isPresent()
        || fields.text("code").isPresent()
        || fields.text("status").equals(Optional.of("error"))) {
      throw ListingException.errorDocument(
          fields.firstText("message", "code", "error").orElse("no message"));
    } else if (fields.has("key")) {
      add(fields, isOfS5cmd(fields) ? namesFromS5cmd(fields) : List.of(fields.key("key")));
    } else if (fields.has("path")) {
      add(fields, ListingFields.asListedByRclone(fields.key("path")));
    } else if (fields.has("name") && fields.has("type")) {
      add(fields, List.of(fields.key("name")));
    } else if (fields.has("totalobjects")) {
      requireCount(fields.text("totalobjects").orElse("no"));
    } else if (Manifest.isOne(fields)) {
      new Manifest(fields, near, listing).read(dataFiles);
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
  private void add(ListingFields fields, List<String> names) throws IOException {
    Optional<ListedObject> object = fields.toObject(names);
    if (object.isPresent()) {
      listing.add(object.get());
    } else if (fields.isFolder()) {
      listing.addFolder(names.get(0));
    }
    foldersSinceSummary += fields.isFolder() ? 1 : 0;
    objectsSinceSummary += fields.isFolder() ? 0 : 1;
  }

  private static boolean isOfS5cmd(ListingFields fields) throws ListingException {
    return fields.has("type")
        && !fields.has("status")
        && BUCKET_OF_URL.matcher(fields.key("key")).find();
  }

  /** The URL stays as a second name, for a prefix that has the bucket in it. */
  private static List<String> namesFromS5cmd(ListingFields fields) throws ListingException {
    if (fields.has("versionid")) {
      throw new ListingException(
          "it does not say which versions are current. List again without --all-versions");
    }
    if (!fields.has("size")) {
      fields.put("size", "0");
    }
    String url = fields.key("key");
    return List.of(BUCKET_OF_URL.matcher(url).replaceFirst(""), url);
  }

  /** The summary of mc counts its rows, with or without the folders. */
  private void requireCount(String total) throws ListingException {
    if (!total.equals(Long.toString(objectsSinceSummary))
        && !total.equals(Long.toString(objectsSinceSummary + foldersSinceSummary))) {
      throw new ListingException(
          "it is incomplete or changed: its summary counts "
              + total
              + " objects, and it has "
              + objectsSinceSummary);
    }
    objectsSinceSummary = 0;
    foldersSinceSummary = 0;
  }

  /** Takes from an object's nested members what tells of its content. */
  private void readDetails(ListingFields object, String name) throws IOException {
    if (json.currentToken() != JsonToken.START_OBJECT) {
      skip(name);
      return;
    }
    var details = new ListingFields();
    readMembers(details, this::skip);
    DigestFields.addNested(object, name, details);
  }

  /** Takes the current value as an array of objects, one object, or null for none. */
  private void forEachObject(IOConsumer<ListingFields> reader) throws IOException {
    if (json.currentToken() == JsonToken.START_ARRAY) {
      while (json.nextToken() != JsonToken.END_ARRAY) {
        forEachObject(reader);
      }
    } else if (json.currentToken() == JsonToken.START_OBJECT) {
      reader.accept(new ListingFields());
    } else if (json.currentToken() != JsonToken.VALUE_NULL) {
      throw ListingException.unsupported(
          "it has " + Words.quote(json.getText()) + " where an object should be");
    }
  }

  private void forEachFlat(IOConsumer<ListingFields> action) throws IOException {
    forEachObject(
        fields -> {
          readMembers(fields, name -> readDetails(fields, name));
          action.accept(fields);
        });
  }

  /**
   * Puts each member into the fields. An array or an object has no text, and goes to the reader.
   */
  private void readMembers(ListingFields fields, IOConsumer<String> nested) throws IOException {
    while (json.nextToken() == JsonToken.FIELD_NAME) {
      String name = Words.normal(json.currentName());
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
