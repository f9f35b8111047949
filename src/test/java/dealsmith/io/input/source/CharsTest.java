package dealsmith.io.input.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class CharsTest {
  /** Some of these have a half, or a neighbour, that looks like what is sought. */
  private static final String LETTERS = "aaaaaab\0\n\r !\"#[\\]\u0122\u225c\u5c00\u8022\uffff";

  @Property(tries = 2000, seed = "24")
  void fourAtATimeGiveWhatOneAtATimeDo(@ForAll long seed) {
    Random random = new Random(seed);
    char[] text = new char[1 + random.nextInt(24)];
    for (int at = 0; at < text.length; at++) {
      text[at] = LETTERS.charAt(random.nextInt(LETTERS.length()));
    }
    int from = random.nextInt(text.length);
    int to = from + random.nextInt(text.length - from + 1);
    assertThat(Chars.find(text, from, to, '"', '\\'))
        .isEqualTo(
            IntStream.range(from, to)
                .filter(at -> text[at] <= '"' || text[at] == '\\')
                .findFirst()
                .orElse(to));

    char[] copy = Arrays.copyOfRange(text, from, to);
    assertThat(Chars.same(text, from, copy, 0, copy.length)).isTrue();
    assertThat(Chars.hash(text, from, copy.length)).isEqualTo(Chars.hash(copy, 0, copy.length));
    for (int at = 0; at < copy.length; at++) {
      copy[at]++;
      assertThat(Chars.same(text, from, copy, 0, copy.length)).isFalse();
      assertThat(Chars.hash(text, from, copy.length))
          .isNotEqualTo(Chars.hash(copy, 0, copy.length));
      copy[at]--;
    }
  }

  @Test
  void nothingIsReadBeyondAnArray() {
    char[] text = new char[6];
    assertThatThrownBy(() -> Chars.hash(text, 3, 4)).isInstanceOf(IndexOutOfBoundsException.class);
    assertThatThrownBy(() -> Chars.same(text, 0, text, 3, 4))
        .isInstanceOf(IndexOutOfBoundsException.class);
    assertThatThrownBy(() -> Chars.find(text, 3, 7, ' ', ' '))
        .isInstanceOf(IndexOutOfBoundsException.class);
  }
}
