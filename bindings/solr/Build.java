import com.dylibso.chicory.build.time.compiler.Config;
import com.dylibso.chicory.build.time.compiler.Generator;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Turns the WebAssembly module into bytecode, and puts Chicory's runtime beside it.
 *
 * <p>Arguments: the module, a folder for classes, one for sources, and the runtime's jars.
 */
public class Build {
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
    for (int index = 3; index < args.length; index++) {
      try (FileSystem jar = FileSystems.newFileSystem(Path.of(args[index]));
          Stream<Path> files = Files.walk(jar.getPath("com"))) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          Path copy = classes.resolve(file.toString());
          Files.createDirectories(copy.getParent());
          byte[] bytes = Files.readAllBytes(file);
          Files.write(copy, copy.toString().endsWith(".class") ? withSafeComparison(bytes) : bytes);
        }
      }
    }
  }

  /** Sends each call of {@code Integer.compareUnsigned} to {@code Unsigned}, which says why. */
  private static byte[] withSafeComparison(byte[] bytes) {
    ClassWriter writer = new ClassWriter(0);
    ClassVisitor redirecting =
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public MethodVisitor visitMethod(
              int access, String name, String type, String signature, String[] exceptions) {
            return new Redirect(super.visitMethod(access, name, type, signature, exceptions));
          }
        };
    new ClassReader(bytes).accept(redirecting, 0);
    return writer.toByteArray();
  }

  private static final class Redirect extends MethodVisitor {
    Redirect(MethodVisitor next) {
      super(Opcodes.ASM9, next);
    }

    @Override
    public void visitMethodInsn(int code, String owner, String name, String type, boolean isFace) {
      boolean isAtFault = owner.equals("java/lang/Integer") && name.equals("compareUnsigned");
      super.visitMethodInsn(code, isAtFault ? "querybox/solr/Unsigned" : owner, name, type, isFace);
    }
  }
}
