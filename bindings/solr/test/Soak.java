package querybox.solr;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Holds the module's answers against the native ones, on threads with as little stack as Solr's.
 *
 * <p>Arguments: a configuration, a file in which each request is followed by its answer, and how
 * many requests to send in all.
 */
final class Soak {
  private Soak() {}

  public static void main(String[] args) throws Exception {
    Engine engine = new Engine(Files.readString(Path.of(args[0])));
    List<String> lines = Files.readAllLines(Path.of(args[1]));
    int total = Integer.parseInt(args[2]);
    AtomicInteger sent = new AtomicInteger();
    AtomicInteger equal = new AtomicInteger();
    Runnable client =
        () -> {
          for (int number; (number = sent.getAndIncrement()) < total; ) {
            int line = number * 2 % lines.size();
            if (engine.ask("answer", lines.get(line), 0).equals(lines.get(line + 1))) {
              equal.incrementAndGet();
            }
          }
        };
    List<Thread> threads = new ArrayList<>();
    for (int index = 0; index < 24; index++) {
      threads.add(new Thread(null, client, "client", 256 << 10));
      threads.get(index).start();
    }
    for (Thread thread : threads) {
      thread.join();
    }
    System.out.println(equal + " " + engine.idleBytes());
  }
}
