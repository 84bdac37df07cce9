import java.util.List;
import java.util.Map;
import org.opensearch.analysis.common.CommonAnalysisPlugin;
import org.opensearch.common.logging.LogConfigurator;
import org.opensearch.common.settings.Settings;
import org.opensearch.node.InternalSettingsPreparer;
import org.opensearch.node.Node;
import org.opensearch.transport.Netty4Plugin;

/** Runs one node on loopback until standard input closes. Arguments: its home and a port. */
public class Launcher {
  public static void main(String[] args) throws Exception {
    Settings settings =
        Settings.builder()
            .put("path.home", args[0])
            .put("node.name", "querybox")
            .put("network.host", "127.0.0.1")
            .put("http.port", args[1])
            .put("transport.port", "0")
            .put("discovery.type", "single-node")
            .put("cluster.routing.allocation.disk.threshold_enabled", false)
            .build();
    LogConfigurator.configureWithoutConfig(settings);
    var environment = InternalSettingsPreparer.prepareEnvironment(settings, Map.of(), null, null);
    new Node(environment, List.of(Netty4Plugin.class, CommonAnalysisPlugin.class), true) {}.start();
    System.in.readAllBytes();
    Runtime.getRuntime().halt(0);
  }
}
