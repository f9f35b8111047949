package dealsmith.system;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dealsmith.cli.Main;
import dealsmith.testing.Cli;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaSparkContext;

/** A process with the jar, a Spark and its S3 connector, which runs one command after another. */
final class S3Driver implements AutoCloseable {
  /** What a process with the connector needs in its environment to stay on loopback. */
  static final Map<String, String> LOOPBACK =
      Map.of("SPARK_LOCAL_IP", "127.0.0.1", "AWS_EC2_METADATA_DISABLED", "true");

  final S3Relay relay;
  private final Child process;
  private int commands;

  S3Driver(S3Server server, String sparkJars, String connector) throws IOException {
    relay = new S3Relay(server);
    process =
        Child.java(
            LOOPBACK,
            List.of(
                relay.clientSettings(),
                "target/dealsmith.jar",
                sparkJars + "/*",
                Child.fetched(connector) + "/*"),
            Loop.class,
            Path.of("conf/log4j2.properties").toAbsolutePath());
  }

  /** Runs a command, whose arguments are read as by {@link Cli#words}. */
  Cli run(Object... arguments) {
    try {
      ObjectMapper json = new ObjectMapper();
      process.send(json.writeValueAsString(Cli.words(arguments)));
      JsonNode ended = json.readTree(process.await("Ended " + ++commands + ": (.*)\\n"));
      return new Cli(ended.get(0).asInt(), ended.get(1).asText(), ended.get(2).asText());
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void close() throws IOException {
    process.close();
    relay.close();
  }

  /** The process's own code. */
  static final class Loop {
    private Loop() {}

    /** Takes the logging setup, and then a command a line, each as a JSON list. */
    public static void main(String[] args) throws IOException {
      System.setProperty("log4j2.configurationFile", args[0]);
      System.setProperty("spark.ui.enabled", "false");
      ObjectMapper json = new ObjectMapper();
      BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
      JavaSparkContext spark = new JavaSparkContext("local[2]", "S3");
      int commands = 0;
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int code =
            Main.run(
                new PrintWriter(out), new PrintWriter(err), json.readValue(line, String[].class));
        System.out.println(
            "Ended "
                + ++commands
                + ": "
                + json.writeValueAsString(List.of(code, out.toString(), err.toString())));
      }
      spark.stop();
    }
  }
}
