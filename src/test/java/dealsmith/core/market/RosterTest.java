package dealsmith.core.market;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RosterTest {
  @Test
  void theTopIsNumberedByNameAndGuestsAfterIt() {
    Roster roster = Roster.of(List.of("d", "b"), List.of("e", "b", "a"));
    assertThat(roster.top()).containsExactly("b", "d");
    assertThat(Stream.of("b", "d", "a", "e", "z").map(roster::numberOf))
        .containsExactly(0, 1, 2, 3, -1);
    assertThat(roster.buyer(roster.size() - 1)).isEqualTo("d");
  }
}
