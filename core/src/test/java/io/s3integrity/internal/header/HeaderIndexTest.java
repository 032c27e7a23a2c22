package io.s3integrity.internal.header;

import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.Lines;
import io.s3integrity.http.Headers;
import java.util.Map;
import org.junit.jupiter.api.Test;

class HeaderIndexTest {
  private final HeaderIndex index = HeaderIndex.of(Lines.headers("A: 1; b: 2; a: 3")::forEach);

  @Test
  void anIndexIsNotIndexedAgain() {
    Headers view = index::forEach;
    assertThat(HeaderIndex.of(view::forEach)).isSameAs(index);
  }

  @Test
  void linesBesideAnIndexCountAndLeaveItAlone() {
    HeaderIndex after =
        HeaderIndex.of(
            action -> {
              index.forEach(action);
              action.accept("a", "4");
            });
    HeaderIndex before =
        HeaderIndex.of(
            action -> {
              action.accept("a", "0");
              index.forEach(action);
            });

    assertThat(after.asMap()).isEqualTo(Map.of("a", "1, 3, 4", "b", "2"));
    assertThat(before.lines("a")).containsExactly("0", "1", "3");
    assertThat(index.asMap()).isEqualTo(Map.of("a", "1, 3", "b", "2"));
  }
}
