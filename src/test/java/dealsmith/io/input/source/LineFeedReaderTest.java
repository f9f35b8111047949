package dealsmith.io.input.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.StringReader;
import java.io.Writer;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;

class LineFeedReaderTest {
  @Property(tries = 500, seed = "3")
  void everyLineEndBecomesOneFeedWhereverTheReadsFall(
      @ForAll @Chars({'a', '\t', '\r', '\n'}) @StringLength(max = 20) String text,
      @ForAll @IntRange(min = 1, max = 6) int piece)
      throws IOException {
    StringBuilder read = new StringBuilder();
    char[] buffer = new char[piece + 1];
    try (LineFeedReader lines = new LineFeedReader(new StringReader(text))) {
      for (int count = 0; count >= 0; count = lines.read(buffer, 1, piece)) {
        read.append(buffer, 1, count);
      }
      assertThat(read.toString()).isEqualTo(text.replace("\r\n", "\n").replace('\r', '\n'));
      assertThat(lines.endedMidLine()).isEqualTo(text.endsWith("a") || text.endsWith("\t"));
    }
  }

  @Example
  void theLimitHoldsForEachLineAlone() throws IOException {
    String longest = "a".repeat(8_000_000);
    assertThat(length("b\r\n" + longest + "\r" + longest + "\n")).isEqualTo(16_000_004);
    assertThatThrownBy(() -> length("b\n" + longest + "a\nb"))
        .hasMessageStartingWith("a line is longer than the limit of 8000000 characters.");
  }

  private static long length(String text) throws IOException {
    try (LineFeedReader lines = new LineFeedReader(new StringReader(text))) {
      return lines.transferTo(Writer.nullWriter());
    }
  }
}
