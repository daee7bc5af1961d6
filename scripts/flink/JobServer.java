import static net.bytebuddy.matcher.ElementMatchers.named;
import static net.bytebuddy.matcher.ElementMatchers.takesArguments;

import java.lang.invoke.MethodHandles;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import net.bytebuddy.ByteBuddy;
import net.bytebuddy.dynamic.ClassFileLocator;
import net.bytebuddy.implementation.MethodCall;
import net.bytebuddy.pool.TypePool;
import org.apache.beam.runners.flink.FlinkJobServerDriver;
import org.apache.beam.sdk.io.FileSystems;
import org.apache.beam.sdk.options.PipelineOptionsFactory;

/**
 * Beam's Flink job server, on loopback only.
 *
 * <p>The first argument names a file that receives the server's address once it is listening. The
 * others are the job server's own.
 */
public class JobServer {
  private static final String GRPC_NETTY = "org.apache.beam.vendor.grpc.v1p69p0.io.grpc.netty.";

  public static void main(String[] args) throws Exception {
    confineGrpcToLoopback();
    FileSystems.setDefaultPipelineOptions(PipelineOptionsFactory.create());
    var server = FlinkJobServerDriver.fromParams(Arrays.copyOfRange(args, 1, args.length));
    Files.writeString(Path.of(args[0]), server.start() + "\n");
    Thread.currentThread().join();
  }

  /**
   * Beam opens its ports with NettyServerBuilder.forPort, which listens on every interface whatever
   * --job-host says, and anyone who reaches them can run code. No setting changes that, so this
   * defines the class, before its first use, with a forPort that listens on 127.0.0.1.
   */
  private static void confineGrpcToLoopback() throws ReflectiveOperationException {
    var builder = TypePool.Default.ofSystemLoader().describe(GRPC_NETTY + "NettyServerBuilder").resolve();
    var forAddress = builder.getDeclaredMethods().filter(named("forAddress").and(takesArguments(1))).getOnly();
    var loopback =
        MethodCall.construct(InetSocketAddress.class.getConstructor(String.class, int.class))
            .with("127.0.0.1")
            .withArgument(0);
    byte[] confined =
        new ByteBuddy()
            .redefine(builder, ClassFileLocator.ForClassLoader.ofSystemLoader())
            .method(named("forPort").and(takesArguments(int.class)))
            .intercept(MethodCall.invoke(forAddress).withMethodCall(loopback))
            .make()
            .getBytes();
    var neighbour = Class.forName(GRPC_NETTY + "NegotiationType");
    MethodHandles.privateLookupIn(neighbour, MethodHandles.lookup()).defineClass(confined);
  }
}
