package dealsmith.system;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.metrics2.lib.DefaultMetricsSystem;
import org.apache.hadoop.service.Service;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.server.nodemanager.NodeManager;
import org.apache.hadoop.yarn.server.resourcemanager.ResourceManager;
import org.slf4j.LoggerFactory;

/**
 * The process of a YARN with one node, on loopback, which runs until it is killed. It starts the
 * two daemons itself, since Hadoop's {@code MiniYARNCluster} tries ports on every interface.
 */
final class MiniYarn {
  private MiniYarn() {}

  /** Takes where to write the {@code yarn-site.xml} for clients. */
  public static void main(String[] args) throws IOException, InterruptedException {
    // The services that did start would keep a failed process alive, and its test waiting.
    Thread.currentThread()
        .setUncaughtExceptionHandler(
            (thread, thrown) -> {
              LoggerFactory.getLogger(MiniYarn.class).error("YARN did not start", thrown);
              Runtime.getRuntime().halt(1);
            });
    Configuration settings = new YarnConfiguration();
    for (String part : List.of("", "admin.", "scheduler.", "resource-tracker.", "webapp.")) {
      settings.set("yarn.resourcemanager." + part + "address", "127.0.0.1:0");
    }
    for (String part : List.of("", "localizer.", "collector-service.", "webapp.")) {
      settings.set("yarn.nodemanager." + part + "address", "127.0.0.1:0");
    }
    for (String daemon : List.of("resourcemanager", "nodemanager")) {
      settings.set("yarn." + daemon + ".hostname", "127.0.0.1");
      settings.set("yarn." + daemon + ".bind-host", "127.0.0.1");
    }
    for (String folder :
        List.of(
            "nodemanager.local-dirs", "nodemanager.log-dirs", "node-attribute.fs-store.root-dir")) {
      settings.set("yarn." + folder, Path.of(folder).toAbsolutePath().toString());
    }
    Map.of(
            YarnConfiguration.IS_MINI_YARN_CLUSTER,
            "true",
            "yarn.nodemanager.resource.memory-mb",
            "16384",
            "yarn.nodemanager.vmem-check-enabled",
            "false",
            "yarn.nodemanager.disk-health-checker.enable",
            "false",
            "yarn.resourcemanager.nodemanagers.heartbeat-interval-ms",
            "100",
            "yarn.scheduler.capacity.root.queues",
            "default",
            "yarn.scheduler.capacity.root.default.capacity",
            "100",
            "yarn.scheduler.capacity.maximum-am-resource-percent",
            "1",
            "yarn.nodemanager.admin-env",
            "SPARK_LOCAL_IP=127.0.0.1,SPARK_LOCAL_HOSTNAME=127.0.0.1")
        .forEach(settings::set);
    DefaultMetricsSystem.setMiniClusterMode(true);
    // The first writes the ports that it got into the settings, where the second finds them.
    for (Service daemon : List.of(new ResourceManager(), new NodeManager())) {
      daemon.init(settings);
      daemon.start();
    }
    HadoopSite.write(
        Path.of(args[0]),
        Stream.of(
                YarnConfiguration.RM_ADDRESS,
                YarnConfiguration.RM_SCHEDULER_ADDRESS,
                YarnConfiguration.RM_WEBAPP_ADDRESS)
            .collect(Collectors.toMap(key -> key, settings::get)));
    System.out.println("YARN is up.");
    Thread.currentThread().join();
  }
}
