package dealsmith.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StrictJsonTest {
  private static JsonNode json(String text) {
    return StrictJson.read(text.replace('\'', '"').getBytes(UTF_8));
  }

  @ParameterizedTest
  @ValueSource(strings = {"/gian", "/deals/1/price", "/deals/0/prize", "/deals/price", "/a/b/c"})
  void anAbsentFieldCannotBeRead(String pointer) {
    JsonNode absent = json("{'gain':0,'deals':[{'price':2}]}").at(pointer);
    assertThat(absent.isMissingNode()).isTrue();
    assertThatThrownBy(absent::asDouble).hasMessageStartingWith("The JSON has no ");
    assertThatThrownBy(() -> assertThat(absent).isEmpty())
        .hasMessageStartingWith("The JSON has no ");
  }

  @Test
  void nullIsNotZero() {
    JsonNode read = json("{'gain':0,'floor':null}");
    assertThat(read.path("gain").asDouble()).isZero();
    assertThatThrownBy(() -> read.path("floor").asDouble()).hasMessageContaining("null");
  }

  @Test
  void resultsWithOtherOffersAreNotTheSame() {
    JsonNode offered = json("{'ad_units':[1],'offers':[{'gain':2}]}");
    JsonNode none = json("{'ad_units':[1]}");
    Answers.assertSameResults(offered, offered);
    assertThatThrownBy(
            () ->
                Answers.assertSameResults(json("{'ad_units':[1],'offers':[{'gain':3}]}"), offered))
        .hasMessageContaining("offers/0/gain");
    assertThatThrownBy(() -> Answers.assertSameResults(offered, none))
        .hasMessageContaining("offers");
  }
}
