import org.apache.solr.embedded.JettyConfig;
import org.apache.solr.embedded.JettySolrRunner;

/** Runs Solr on loopback until standard input closes. Arguments: the Solr home and a port. */
public class Launcher {
  public static void main(String[] args) throws Exception {
    JettyConfig config = JettyConfig.builder().setPort(Integer.parseInt(args[1])).build();
    new JettySolrRunner(args[0], config).start();
    restrict();
    System.in.readAllBytes();
    Runtime.getRuntime().halt(0);
  }

  /** Solr 9 runs under a security manager, which a program can still install on Java 17. */
  @SuppressWarnings("removal")
  private static void restrict() {
    if (Runtime.version().feature() == 17) {
      System.setProperty("java.security.policy", System.getProperty("querybox.policy"));
      java.security.Policy.getPolicy().refresh();
      System.setSecurityManager(new SecurityManager());
    }
  }
}
