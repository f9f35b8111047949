package dealsmith.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.jdi.Bootstrap;
import com.sun.jdi.VirtualMachine;
import com.sun.jdi.connect.AttachingConnector;
import com.sun.jdi.connect.Connector;
import com.sun.jdi.event.BreakpointEvent;
import com.sun.jdi.event.ClassPrepareEvent;
import com.sun.jdi.event.Event;
import com.sun.jdi.event.EventSet;
import com.sun.jdi.request.BreakpointRequest;
import com.sun.jdi.request.ClassPrepareRequest;
import dealsmith.io.output.publish.Publisher;
import dealsmith.testing.Answers;
import dealsmith.testing.Cli;
import dealsmith.testing.Duck;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Kills the driver at chosen steps of publishing, where a debugger has stopped it. */
class KillIT {
  private static final Path LOG = Answers.CASES.resolve("small.csv").toAbsolutePath();
  private static final String OLD = "terms.buyer-share=0.1";
  private static final String NEW = "terms.buyer-share=0.3";
  private static final Map<String, List<String>> CLEAN = new HashMap<>();

  private static void killAt(int step, Object... arguments) throws Exception {
    try (Child driver =
        Child.dealsmith(
            Map.of(
                "DEALSMITH_JAVA_OPTS",
                "-XX:TieredStopAtLevel=1 "
                    + String.join(" ", Hdfs.clientOptions("-D"))
                    + " -agentlib:jdwp=transport=dt_socket,server=y,address=127.0.0.1:0"),
            arguments)) {
      AttachingConnector socket =
          Bootstrap.virtualMachineManager().attachingConnectors().stream()
              .filter(connector -> connector.name().endsWith("SocketAttach"))
              .findFirst()
              .orElseThrow();
      Map<String, Connector.Argument> address = socket.defaultArguments();
      address.get("hostname").setValue("127.0.0.1");
      address.get("port").setValue(driver.await("at address: (\\d+)\\s"));
      VirtualMachine machine = socket.attach(address);
      ClassPrepareRequest loading = machine.eventRequestManager().createClassPrepareRequest();
      loading.addClassFilter(Publisher.class.getName());
      loading.enable();
      while (true) {
        EventSet events = machine.eventQueue().remove();
        for (Event event : events) {
          if (event instanceof ClassPrepareEvent loaded) {
            BreakpointRequest stop =
                machine
                    .eventRequestManager()
                    .createBreakpointRequest(
                        loaded.referenceType().methodsByName("proceed").get(0).location());
            stop.addCountFilter(step);
            stop.enable();
          } else if (event instanceof BreakpointEvent) {
            return;
          }
        }
        events.resume();
      }
    }
  }

  /** The files that differ between the old and the new run, and not between two of the same. */
  private static List<String> seen(Path folder) throws IOException {
    return seen(folder::resolve);
  }

  private static List<String> seen(Function<String, Path> file) throws IOException {
    List<String> contents = new ArrayList<>();
    contents.add(Cli.json(file.apply("summary.json")).at("/settings/terms").toString());
    for (String name : List.of("deals.csv", "report.html", "openrtb-deals.json")) {
      contents.add(Files.readString(file.apply(name)));
    }
    contents.add(
        Duck.rows("FROM read_parquet('" + file.apply("tables/proposals.parquet") + "')")
            .toString());
    return contents;
  }

  private static Object[] evaluate(Object output, String terms) {
    return new Object[] {
      "evaluate",
      "--input",
      LOG,
      "--output",
      output,
      "mechanisms=aag",
      "held-out.enabled=false",
      terms
    };
  }

  /** What a run that nothing disturbs leaves. Each is run once. */
  private static List<String> clean(String terms) throws IOException {
    if (!CLEAN.containsKey(terms)) {
      Path output = Cli.scratch();
      Cli.run(evaluate(output, terms)).succeeds();
      CLEAN.put(terms, seen(output));
    }
    return CLEAN.get(terms);
  }

  /** Publishing makes several passes over the files, of a step for each. */
  private static int step(int passes, int more, Path result) throws IOException {
    try (Stream<Path> owned = Files.list(result.resolve(".dealsmith/owned"))) {
      return passes * (int) owned.count() + more;
    }
  }

  @ParameterizedTest
  @CsvSource({"0, 4, false", "1, 3, false", "2, 4, false", "3, 3, true", "4, 6, true"})
  void onALocalDiskReadersSeeOneWholeRun(
      int passes, int more, boolean committed, @TempDir Path output) throws Exception {
    Wide.unless(passes == 2 || passes == 3);
    Cli.run(evaluate(output, OLD)).succeeds();
    killAt(step(passes, more, output), evaluate(output, NEW));
    assertThat(seen(output)).isEqualTo(clean(committed ? NEW : OLD));
    Cli.run(evaluate(output, NEW)).succeeds();
    assertThat(seen(output)).isEqualTo(clean(NEW));
    assertThat(output.resolve(".dealsmith/work")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource({"0, 5, true, false", "1, 5, true, true", "2, 6, false, true"})
  void onHdfsASummaryStandsOnlyBesideItsOwnFiles(
      int passes, int more, boolean marked, boolean pointed) throws Exception {
    Wide.unless(!marked);
    Hdfs.CLIENT.forEach(Cli.spark().sparkContext().hadoopConfiguration()::set);
    try (Hdfs hdfs = new Hdfs()) {
      String output = hdfs.at("out");
      Cli.run(evaluate(output, OLD)).succeeds();
      killAt(step(passes, more, hdfs.fetch(output)), evaluate(output, NEW));
      Path left = hdfs.fetch(output);
      if (marked) {
        assertThat(seen(left)).isEqualTo(clean(OLD));
      } else {
        assertThat(left.resolve("summary.json")).doesNotExist();
      }
      JsonNode copies = Cli.json(left.resolve(".dealsmith/latest")).path("files");
      assertThat(seen(name -> left.resolve(copies.path(name).asText())))
          .isEqualTo(clean(pointed ? NEW : OLD));
      Cli.run(evaluate(output, NEW)).succeeds();
      Path after = hdfs.fetch(output);
      assertThat(seen(after)).isEqualTo(clean(NEW));
      assertThat(after.resolve(".dealsmith/runs").toFile().list()).hasSize(1);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {15, 60, 95})
  void theNightAfterAKillGivesWhatACleanOneWould(int step, @TempDir Path folder) throws Exception {
    Wide.unless(step == 60);
    for (String day : List.of("2026-01-05", "2026-01-06")) {
      Cli.write(folder.resolve("logs/date=" + day + "/part.csv"), Files.readString(LOG));
    }
    Function<String, Object[]> nightly =
        output ->
            new Object[] {
              "nightly",
              "--input",
              folder.resolve("logs"),
              "--output",
              folder.resolve(output),
              "mechanisms=aag",
              "held-out.enabled=false"
            };
    killAt(step, nightly.apply("killed"));
    Cli.run(nightly.apply("killed")).succeeds();
    Cli.run(nightly.apply("clean")).succeeds();
    assertThat(names(folder.resolve("killed"))).isEqualTo(names(folder.resolve("clean")));
    for (String file :
        List.of("index.html", "date=2026-01-06/report.html", "history/deliveries.parquet")) {
      assertThat(folder.resolve("killed/" + file))
          .hasSameBinaryContentAs(folder.resolve("clean/" + file));
    }
  }

  private static List<Path> names(Path folder) throws IOException {
    try (Stream<Path> paths = Files.walk(folder)) {
      return paths.map(folder::relativize).sorted().toList();
    }
  }
}
