package dealsmith.io.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class NamesTest {
  @Test
  void aNameKeepsItsEndsOrElseWhereItDiffers() {
    Names names =
        new Names(
            List.of(
                "site/news/sport/desktop/top",
                "site/news/money/desktop/top",
                "site/news/money/desktop/end"));
    assertThat(names.cut("site/news/money/desktop/end", 16)).isEqualTo("site/ne..top/end");
    assertThat(names.cut("site/news/sport/desktop/top", 16)).isEqualTo("../news/sport/..");
  }

  @Test
  void noTwoNamesAreCutAlike() {
    Random random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      Set<String> all = new HashSet<>();
      while (all.size() < 20) {
        all.add(
            random
                .ints(10 + random.nextInt(30), 0, 12)
                .mapToObj(draw -> draw == 0 ? "b" : "a")
                .collect(Collectors.joining()));
      }
      Names names = new Names(all);
      assertThat(all.stream().map(name -> names.cut(name, 12))).doesNotHaveDuplicates();
    }
  }

  @Test
  void tablesAndListsKeepLongNamesApart() {
    List<String> names =
        List.of("x".repeat(90) + "one" + "x".repeat(90), "x".repeat(90) + "two" + "x".repeat(90));
    TextTable table = new TextTable("l", "name");
    names.forEach(table::row);
    assertThat(List.of(table.toString(), Figures.some(names)))
        .allMatch(text -> text.contains("one") && text.contains("two") && text.length() < 180);
  }
}
