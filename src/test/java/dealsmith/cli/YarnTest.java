package dealsmith.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class YarnTest {
  @ParameterizedTest
  @CsvSource({
    "deals.conf, file:/my terms/deals.conf",
    "alias.conf, hdfs://site:8020/conf/long.conf",
    "long.conf, long.conf",
    "pom.xml, pom.xml"
  })
  void aShippedConfigIsFoundByItsNameUnlessOneIsHere(String name, String source) {
    Properties spark = new Properties();
    spark.setProperty(
        "spark.yarn.dist.files",
        "file:///my%20terms/deals.conf,hdfs://site:8020/conf/long.conf#alias.conf,file:/x/pom.xml");
    assertThat(
            new Yarn(spark)
                .locateConfig(new String[] {"--input", name, "--config", name, "--config=" + name}))
        .containsExactly("--input", name, "--config", source, "--config=" + source);
  }

  @Test
  void aFailureCarriesTheCodeAndTheErrorsAndNoStack() {
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    printed.writeBytes("[  1.0s] Reading\nError: no log\nWarning: a gap\n".getBytes(UTF_8));
    Yarn.RunFailed failed = new Yarn.RunFailed(3, printed);
    assertThat(failed).hasMessage("Dealsmith ended with exit code 3.\nError: no log");
    assertThat(failed.getStackTrace()).isEmpty();
  }
}
