package dealsmith.core.sale;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class GroupSumsTest {
  @Test
  void mergedAccountsKeepTheirSumsByGroupAndTheirExtremes() {
    GroupSums account = new GroupSums();
    assertThat(account.lowest()).isZero();
    account.add(1, 0.5, 4, 3);
    account.add(0, 1, 2, 1);
    account.add(1, 1, 3, 2);
    assertThat(List.of(account.lowest(), account.highest(), account.cost()))
        .containsExactly(2.0, 4.0, 4.5);
    GroupSums other = new GroupSums();
    other.add(2, 0.25, 8, 6);
    account.merge(other);
    assertThat(account.impressionsByGroup()).startsWith(1, 1.5, 0.25, 0);
    assertThat(account.amountsByGroup()).startsWith(2, 5, 2, 0);
    assertThat(List.of(account.lowest(), account.highest(), account.cost()))
        .containsExactly(2.0, 8.0, 6.0);
    assertThat(account.highestGroup()).isEqualTo(2);
  }

  @Test
  void ofEqualHighestBidsTheFirstGroupCountsInAnyOrder() {
    GroupSums account = new GroupSums();
    List.of(5, 3, 7).forEach(group -> account.add(group, 1, 9, 0));
    account.add(1, 1, 8, 0);
    assertThat(account.highestGroup()).isEqualTo(3);
  }
}
