import java.io.File;
import java.net.InetSocketAddress;
import org.apache.zookeeper.server.ServerCnxnFactory;
import org.apache.zookeeper.server.ZooKeeperServer;

/** Runs ZooKeeper on loopback until standard input closes. Arguments: its folder and a port. */
public class Launcher {
  private static final int TICK_MILLISECONDS = 3000;
  private static final int MOST_CLIENTS = 60;

  public static void main(String[] args) throws Exception {
    File folder = new File(args[0]);
    InetSocketAddress address = new InetSocketAddress("127.0.0.1", Integer.parseInt(args[1]));
    ServerCnxnFactory.createFactory(address, MOST_CLIENTS)
        .startup(new ZooKeeperServer(folder, folder, TICK_MILLISECONDS));
    System.in.readAllBytes();
    Runtime.getRuntime().halt(0);
  }
}
