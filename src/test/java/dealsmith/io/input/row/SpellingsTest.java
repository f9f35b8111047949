package dealsmith.io.input.row;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dealsmith.io.input.settings.InputSettings;
import dealsmith.io.input.settings.InputSettings.DecimalMark;
import dealsmith.job.settings.SettingsLoader;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SpellingsTest {
  private static Timestamps timestamps(String... settings) {
    InputSettings.Text text = text(settings);
    return new Timestamps(text.timestampFormat(), text.zone());
  }

  private static InputSettings.Text text(String... settings) {
    return SettingsLoader.defaults().withPairs(List.of(settings)).load().input().text();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2026-01-25T13:30:00Z",
        "2026-01-25 13:30",
        "2026-01-25T14:30:00.000+01:00",
        "2026-01-25 08:30:00 -0500",
        "2026-01-25 13:30:00 UTC",
        "2026-01-25-13:30:00",
        "2026/01/25 13:30:00",
        "1/25/2026 1:30 PM",
        "25/01/2026 13:30",
        "25.01.2026 13:30",
        "25-Jan-26 13:30",
        "January 25, 2026 1:30 pm",
        "Sun, 25 Jan 2026 13:30:00 GMT",
        "20260125T133000Z",
        "202601251330",
        "20260125133000",
        "20260125133000000",
        "20260125133000.000",
        "20260125_133000",
        "20260125 1330",
        "20260125 13:30:00",
        "20260125143000+0100",
        "2026-01-25-13.30.00.000000",
        "2026-01-25 13:30:00.000 Z",
        "2026-01-25 05:30:00.000 -0800",
        "2026-01-25 13:30:00+00",
        "2026-01-25 19:00:00+05:30",
        "2026-01-25 13:30:00.000000 UTC",
        "2026-01-25 14:30:00.0 Europe/Paris",
        "1769347800",
        "1769347800000",
        "1769347800000000",
        "1769347800000000000",
        "46047.5625"
      })
  void oneMomentInManySpellings(String text) {
    assertThat(timestamps().read(() -> text)).isEqualTo(Instant.parse("2026-01-25T13:30:00Z"));
  }

  @Test
  void aTimeInUtcKeepsItsDecimalsWhateverTheLogsZone() {
    Timestamps tokyo = timestamps("input.time-zone=Asia/Tokyo");
    for (String decimals : List.of("", ".5", ".025", ".000001", ".123456789")) {
      String text = "2024-02-29T23:59:58" + decimals + "Z";
      assertThat(tokyo.read(() -> text)).isEqualTo(Instant.parse(text));
    }
    for (String text :
        List.of("2026-02-29T10:00:00Z", "2026-01-05T10:61:00Z", "2026-01-05T10:00:0xZ")) {
      assertThat(tokyo.read(() -> text)).as(text).isNull();
    }
  }

  @Test
  void compactTimesAreInTheLogsZoneWhateverTypeHoldsThem() {
    for (Object hour :
        List.of("2026010517", "2026-01-05-17", "2026/01/05/17", 202601051700L, 20260105170000d)) {
      assertThat(timestamps("input.time-zone=Asia/Tokyo").read(() -> hour))
          .as("%s", hour)
          .isEqualTo(Instant.parse("2026-01-05T08:00:00Z"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"202613051700", "202601052500", "260105170000", "120520261700"})
  void digitsThatAreNoTimeAreNotTakenForTheSeventies(String text) {
    assertThat(timestamps().read(() -> text)).isNull();
  }

  @Test
  void datesThatNeedASetting() {
    assertThatThrownBy(() -> timestamps().read(() -> "01/02/2026"))
        .hasMessageContaining("input.timestamp-format");
    assertThat(
            timestamps("input.timestamp-format=dd/MM/yyyy", "input.time-zone=Asia/Tokyo")
                .read(() -> "01/02/2026"))
        .isEqualTo(Instant.parse("2026-01-31T15:00:00Z"));
    assertThatThrownBy(
            () -> timestamps("input.timestamp-format=yyyyMMddhhmm").read(() -> "202601051100"))
        .hasMessageContaining("write HH");
    assertThat(timestamps().read(() -> "2026-02-30")).isNull();
    assertThat(timestamps().read(() -> "20260125"))
        .isEqualTo(Instant.parse("2026-01-25T00:00:00Z"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1.25 | POINT | 1.25",
        "$1,250.50 | AUTO | 1250.5",
        "1.250,5 € | AUTO | 1250.5",
        "1,250 | POINT | 1250",
        "1.250 | COMMA | 1250",
        "0,250 | AUTO | 0.25",
        "1.5e-3 | AUTO | 0.0015",
        "(2.00) | AUTO | -2",
        "USD 3 | AUTO | 3",
        ".5 | AUTO | 0.5",
        "1,25 | POINT | NaN",
        "1.25 | COMMA | NaN",
        "1.2.3 | AUTO | NaN",
        "0x10 | AUTO | NaN",
        "0.35000000000000003 | AUTO | 0.35000000000000003"
      })
  void prices(String text, DecimalMark mark, Double expected) {
    assertThat(Double.valueOf(new Prices(mark, List.of(), false).read(() -> text)))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "n > 9 AND n <= 10.0 | true",
        "n > '9' | false",
        "n BETWEEN -1 AND 5 OR name LIKE 'O_B%' | true",
        "name = 'O''Brien' | true",
        "name NOT IN ('a', 'b') | true",
        "name ILIKE 'o%' AND NOT (n = 10) | false",
        "blank IS NULL | true",
        "unset IS NULL | true",
        "price > 1000000 | true",
        "id = 9007199254740992 | false",
        "at >= '2026-01-05 12:00:00' | false",
        "at BETWEEN '2026-01-05' AND '2026-01-05 03:00' | true",
        "blank <> 'x' | false",
        "NOT (blank = 'x') | false",
        "name > 3 | false",
        "`n` IN (1, 10) AND name IS NOT NULL | true",
        "n IN (1, 2) OR name LIKE 'O%' | true"
      })
  void filters(String condition, boolean kept) {
    RowFilter filter = new RowFilter("input.filter", condition, text());
    Map<String, Object> row =
        Map.of(
            "n",
            10L,
            "name",
            "O'Brien",
            "blank",
            "",
            "unset",
            "\\N",
            "price",
            "$1,250,000",
            "id",
            9007199254740993L,
            "at",
            Instant.parse("2026-01-05T03:00:00Z"));
    assertThat(
            filter
                .on(
                    field -> () -> row.get(field.names().get(0)),
                    new Prices(DecimalMark.AUTO, List.of(), false))
                .getAsBoolean())
        .isEqualTo(kept);
  }
}
