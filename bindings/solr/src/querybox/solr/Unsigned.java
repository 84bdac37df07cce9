package querybox.solr;

/**
 * Takes the place of {@link Integer#compareUnsigned} in the plugin's copy of Chicory's runtime.
 *
 * <p>Java 17's C2 compiler miscompiles that method once it is inlined in the module, which then
 * gives wrong answers after some thousands of calls. A comparison of longs is compiled correctly.
 * Redirecting the one call at build time needs no JVM flag, and leaves the rest of Solr alone.
 */
public final class Unsigned {
  private Unsigned() {}

  /** Compares two ints as unsigned. */
  public static int compareUnsigned(int left, int right) {
    return Long.compare(left & 0xFFFFFFFFL, right & 0xFFFFFFFFL);
  }
}
