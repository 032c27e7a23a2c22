package io.s3integrity.cli.listing;

import io.s3integrity.ETag;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * One object of a listing.
 *
 * @param names its key, and then what else the key may mean where the format leaves that open
 * @param hash its ETag or MD5 as listed
 * @param isEncrypted whether the listing says that the ETag is no MD5
 */
public record Listed(
    List<String> names, OptionalLong size, Optional<String> hash, boolean isEncrypted) {
  public String name() {
    return names.get(0);
  }

  public Listed withNames(List<String> others) {
    return new Listed(others, size, hash, isEncrypted);
  }

  /** Returns the ETag if it is made of MD5s. */
  public Optional<ETag> etag() {
    return hash.filter(text -> !isEncrypted)
        .flatMap(ETag::tryParse)
        .filter(etag -> etag.kind() != ETag.Kind.ENCRYPTED);
  }

  /** Explains why there is no such ETag. */
  public String whyNoMd5() {
    if (isEncrypted) {
      return "the object is encrypted, so its ETag is no MD5";
    }
    return hash.map(text -> "its ETag " + ListingException.quote(text) + " is no MD5")
        .orElse("the listing has no hash of it");
  }
}
