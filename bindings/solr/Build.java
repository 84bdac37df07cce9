import com.dylibso.chicory.build.time.compiler.Config;
import com.dylibso.chicory.build.time.compiler.Generator;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Turns the WebAssembly module into bytecode, and puts Chicory's runtime beside it.
 *
 * <p>Arguments: the module, a folder for classes, one for sources, and the runtime's jars.
 */
public class Build implements Opcodes {
  private record Jumps(int ifTrue, int ifFalse) {}

  /** The JVM's jumps for each of WebAssembly's comparisons, by Chicory's name for that. */
  private static final Map<String, Jumps> JUMPS =
      Map.of(
          "I32_EQZ", new Jumps(IFEQ, IFNE),
          "I32_EQ", new Jumps(IF_ICMPEQ, IF_ICMPNE),
          "I32_NE", new Jumps(IF_ICMPNE, IF_ICMPEQ),
          "I32_LT_S", new Jumps(IF_ICMPLT, IF_ICMPGE),
          "I32_GE_S", new Jumps(IF_ICMPGE, IF_ICMPLT),
          "I32_GT_S", new Jumps(IF_ICMPGT, IF_ICMPLE),
          "I32_LE_S", new Jumps(IF_ICMPLE, IF_ICMPGT));

  public static void main(String[] args) throws IOException {
    Path classes = Path.of(args[1]);
    Generator generator =
        new Generator(
            Config.builder()
                .withWasmFile(Path.of(args[0]))
                .withName("querybox.solr.Compiled")
                .withTargetClassFolder(classes)
                .withTargetWasmFolder(classes)
                .withTargetSourceFolder(Path.of(args[2]))
                .build());
    generator.generateMetaWasm(generator.generateResources());
    generator.generateSources();
    try (Stream<Path> files = Files.list(classes.resolve("querybox/solr"))) {
      for (Path file : files.filter(path -> path.toString().endsWith(".class")).toList()) {
        Files.write(file, rewritten(Files.readAllBytes(file), Build::shorten));
      }
    }
    for (int index = 3; index < args.length; index++) {
      try (FileSystem jar = FileSystems.newFileSystem(Path.of(args[index]));
          Stream<Path> files = Files.walk(jar.getPath("com"))) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          Path copy = classes.resolve(file.toString());
          Files.createDirectories(copy.getParent());
          byte[] bytes = Files.readAllBytes(file);
          boolean isClass = copy.toString().endsWith(".class");
          Files.write(copy, isClass ? rewritten(bytes, Build::compareSafely) : bytes);
        }
      }
    }
  }

  /** A class in which {@code change} has seen each call, with the code that holds it. */
  private static byte[] rewritten(byte[] bytes, BiConsumer<MethodInsnNode, InsnList> change) {
    ClassNode type = new ClassNode();
    new ClassReader(bytes).accept(type, 0);
    for (MethodNode method : type.methods) {
      for (AbstractInsnNode instruction : method.instructions.toArray()) {
        if (instruction instanceof MethodInsnNode call) {
          change.accept(call, method.instructions);
        }
      }
    }
    ClassWriter writer = new ClassWriter(0);
    type.accept(writer);
    return writer.toByteArray();
  }

  /** Sends each call of {@code Integer.compareUnsigned} to {@code Unsigned}, which says why. */
  private static void compareSafely(MethodInsnNode call, InsnList code) {
    if (call.owner.equals("java/lang/Integer") && call.name.equals("compareUnsigned")) {
      call.owner = "querybox/solr/Unsigned";
    }
  }

  /**
   * Takes out three kinds of call, which cost about a fifth of the module's time. One looks for an
   * interrupt at every step, though the module always ends. One guards a sum against addresses past
   * 2 GB, which no memory here reaches. One compares two numbers for a jump that can do so itself.
   */
  private static void shorten(MethodInsnNode call, InsnList code) {
    if (call.name.equals("checkInterruption")) {
      code.remove(call);
    } else if (call.name.equals("getAddr")) {
      code.set(call, new InsnNode(IADD));
    } else if (JUMPS.containsKey(call.name)
        && call.getNext() instanceof JumpInsnNode jump
        && (jump.getOpcode() == IFNE || jump.getOpcode() == IFEQ)) {
      Jumps jumps = JUMPS.get(call.name);
      jump.setOpcode(jump.getOpcode() == IFNE ? jumps.ifTrue : jumps.ifFalse);
      code.remove(call);
    }
  }
}
