package dealsmith.io.input.cursor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import org.apache.spark.unsafe.Platform;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class Utf8IdsTest {
  private static boolean isVerbatim(String id) {
    byte[] bytes = id.getBytes(UTF_8);
    return Utf8Ids.isVerbatim(bytes, Platform.BYTE_ARRAY_OFFSET, bytes.length);
  }

  @ParameterizedTest
  @ValueSource(strings = {"7", "fbd709c089fc6f03", "0b9c6e1a-77d2-4f0e-9a51-3c2f8e6d1b40", "n1/-x"})
  void usualIdsAreHashedFromTheirBytes(String id) {
    assertThat(isVerbatim(id)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        " ",
        "\t ",
        "\u2003",
        "null",
        "NULL",
        "\\N",
        "1000.0",
        "1234567.00",
        "123456789012.0",
        "1.2345678E7",
        "1.23457E+15",
        "\u00e9"
      })
  void thoseThatReadingMayChangeAreNot(String id) {
    assertThat(isVerbatim(id)).isFalse();
  }
}
