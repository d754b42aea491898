package org.composite.kernel.mobility;

import java.util.regex.Pattern;

/**
 * What the analysis knows of the JDK and OSGi, whose code it does not read. It lists what is
 * harmless, so that anything unforeseen anchors a component.
 */
final class Platform {
  private static final Pattern LOGGER =
      Pattern.compile(
          "org\\.slf4j\\..*|org\\.osgi\\.service\\.log\\..*|org\\.apache\\.(logging\\.log4j|commons\\.logging)\\..*|java\\.lang\\.System\\$Logger.*|java\\.util\\.logging\\.(Logger|Level)");

  private static final Pattern IMMUTABLE =
      Pattern.compile(
          """
          java\\.lang\\.(String|Boolean|Byte|Short|Character|Integer|Long|Float|Double|Class)
          |java\\.math\\.\\w+ |java\\.time\\.(\\w+|format\\.DateTimeFormatter|temporal\\.Chrono\\w+)
          |java\\.util\\.(UUID|Locale|Currency|HexFormat|regex\\.Pattern|concurrent\\.TimeUnit)
          |java\\.net\\.URI |java\\.nio\\.charset\\.Charset |org\\.osgi\\.framework\\.Version
          """,
          Pattern.COMMENTS);

  /**
   * Members, as class#name. Their objects may be mutable: without a field they die with the call.
   */
  private static final Pattern HARMLESS =
      Pattern.compile(
          """
          .*(Exception|Error)\\#.*
          |java\\.lang\\.(\\w+|annotation\\.\\w+|runtime\\.\\w+|ProcessHandle\\$Info|Character\\$\\w+|management\\.(ManagementFactory|RuntimeMXBean))\\#.*
          |java\\.lang\\.invoke\\.(LambdaMetafactory|StringConcatFactory|ConstantBootstraps)\\#.*
          |java\\.util\\.((function|stream|regex|random|concurrent\\.atomic|concurrent\\.locks)\\.)?[\\w$]+\\#.*
          |java\\.util\\.concurrent\\.(Concurrent\\w+|CopyOnWrite\\w+|TimeUnit|ThreadLocalRandom|Callable|Future|Completable\\w+|CompletionStage|CountDownLatch)\\#.*
          |java\\.util\\.zip\\.(CRC32C?|Adler32|Checksum)\\#.* |java\\.security\\.MessageDigest\\#.*
          |java\\.(math|time|text|nio\\.charset)\\..* |java\\.nio\\.\\w+\\#.* |java\\.net\\.(URI|URLEncoder|URLDecoder)\\#.*
          |java\\.io\\.(ByteArray|String|CharArray|Data|Buffered|InputStream|OutputStream|Reader|Writer|Closeable)\\w*\\#.*
          |java\\.io\\.Print(Stream|Writer)\\#(print\\w*|format|append|write|flush)
          |org\\.osgi\\.framework\\.(Version|ServiceReference|Filter|FrameworkUtil)\\#.*
          |org\\.osgi\\.framework\\.Bundle(Context)?\\#get(Bundle|Property|SymbolicName|Version|Headers)
          |org\\.osgi\\.service\\.component\\.ComponentContext\\#get(Properties|BundleContext)
          |org\\.osgi\\.util\\.(function\\.\\w+|promise\\.Promises?)\\#.*
          |org\\.composite\\.api\\.(Deadline|sync\\.(Events|Locks|TimedBlock))\\#.*
          """,
          Pattern.COMMENTS);

  /**
   * The exceptions to {@link #HARMLESS}: they start threads, or keep or reach something out of
   * sight.
   */
  private static final Pattern HARMFUL =
      Pattern.compile(
          """
          java\\.lang\\.Thread\\#(?!currentThread|sleep|interrupted|interrupt|isInterrupted|getName|threadId|isVirtual|onSpinWait|yield).*
          |java\\.lang\\.(\\w*ThreadLocal|ThreadGroup|Process|ProcessBuilder|ClassLoader|Module\\w*)\\#.*
          |java\\.lang\\.Runtime\\#(exec|load\\w*|\\w+ShutdownHook) |java\\.lang\\.System\\#(set\\w+|clearProperty|getProperties|load\\w*|in)
          |java\\.lang\\.Class\\#(forName|newInstance|getResource\\w*)
          |java\\.util\\.(Timer\\w*|ServiceLoader)\\#.* |java\\.util\\.(Locale|TimeZone)\\#setDefault
          |java\\.util\\.concurrent\\.\\w+\\#(\\w+Async|delayedExecutor|\\w+Timeout)
          """,
          Pattern.COMMENTS);

  private Platform() {}

  static boolean isLogger(String type) {
    return LOGGER.matcher(type).matches();
  }

  static boolean isImmutable(String type) {
    return IMMUTABLE.matcher(type).matches() || isLogger(type);
  }

  /** What Declarative Services passes to an activation, and will pass to the next instance too. */
  static boolean isContext(String type) {
    return type.equals("org.osgi.framework.BundleContext")
        || type.equals("org.osgi.service.component.ComponentContext");
  }

  static boolean isHarmless(String type, String member) {
    String name = type + "#" + member;
    return isLogger(type) || (HARMLESS.matcher(name).matches() && !HARMFUL.matcher(name).matches());
  }
}
