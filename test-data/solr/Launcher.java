import org.apache.solr.embedded.JettyConfig;
import org.apache.solr.embedded.JettySolrRunner;

/** Runs Solr on loopback until standard input closes. Arguments: the Solr home and a port. */
public class Launcher {
  public static void main(String[] args) throws Exception {
    JettyConfig config = JettyConfig.builder().setPort(Integer.parseInt(args[1])).build();
    new JettySolrRunner(args[0], config).start();
    System.in.readAllBytes();
    Runtime.getRuntime().halt(0);
  }
}
