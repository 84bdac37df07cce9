package querybox.solr;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.dylibso.chicory.runtime.ByteArrayMemory;
import com.dylibso.chicory.runtime.Instance;
import com.dylibso.chicory.wasm.ChicoryException;
import com.dylibso.chicory.wasm.WasmModule;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;

/** A configuration, and a bounded pool of instances of the module that answer with it. */
final class Engine {
  private static final WasmModule MODULE = Compiled.load();
  private static final int INSTANCES = Math.min(16, 2 * Runtime.getRuntime().availableProcessors());

  /** An instance's memory never shrinks, so one that has grown past 8 MB is dropped. */
  private static final int MOST_PAGES = 128;

  /** Requests of more characters than this take turns, since each may need 100 MB. */
  private static final int LARGE = 32 << 10;

  /** Solr's threads have 256 KB of stack, which a nesting of 50 overflows. */
  private static final long DEEP_STACK = 32 << 20;

  private final String toml;
  private final Deque<Instance> idle = new ConcurrentLinkedDeque<>();
  private final Semaphore places = new Semaphore(INSTANCES);
  private final Semaphore largePlace = new Semaphore(1);

  /** What the module says of the configuration, as JSON. */
  final String description;

  Engine(String toml) {
    this.toml = toml;
    this.description = onDeepStack(() -> call(newInstance(false), "configure", toml));
  }

  /** Calls one of the module's functions. {@code overridden} is of {@link Overrides}. */
  String ask(String function, String request, int overridden) {
    Semaphore place = request.length() > LARGE ? largePlace : places;
    place.acquireUninterruptibly();
    try {
      return askOnThisThread(function, request, overridden);
    } catch (StackOverflowError | ChicoryException overflow) {
      return onDeepStack(() -> askOnThisThread(function, request, overridden));
    } finally {
      place.release();
    }
  }

  /** The bytes of memory that the idle instances hold. */
  long idleBytes() {
    return idle.stream().mapToLong(instance -> instance.memory().pages() * 65_536L).sum();
  }

  /** An instance that throws may be in any state, so it does not go back to the pool. */
  private String askOnThisThread(String function, String request, int overridden) {
    boolean isLarge = request.length() > LARGE;
    Instance instance = isLarge ? null : idle.pollFirst();
    if (instance == null) {
      instance = newInstance(isLarge);
      call(instance, "configure", toml);
    }
    String answer = call(instance, function, request, overridden);
    if (!isLarge && instance.memory().pages() <= MOST_PAGES) {
      idle.addFirst(instance);
    }
    return answer;
  }

  /** For a large request its memory is in pages, since one array would be held twice as it grew. */
  private static Instance newInstance(boolean isLarge) {
    return Instance.builder(MODULE)
        .withMachineFactory(Compiled::create)
        .withMemoryFactory(isLarge ? ByteArrayMemory::new : FlatMemory::new)
        .build();
  }

  private static String call(Instance instance, String function, String input, long... arguments) {
    byte[] bytes = input.getBytes(UTF_8);
    instance.memory().write((int) instance.export("reserve").apply(bytes.length)[0], bytes);
    long result = instance.export(function).apply(arguments)[0];
    return instance.memory().readString((int) (result >>> 32), (int) result, UTF_8);
  }

  private static <T> T onDeepStack(Supplier<T> work) {
    return CompletableFuture.supplyAsync(
            work, job -> new Thread(null, job, "querybox", DEEP_STACK).start())
        .join();
  }
}
