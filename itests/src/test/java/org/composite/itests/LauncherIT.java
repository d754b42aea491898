package org.composite.itests;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.composite.itests.Needs.eventually;

import com.acme.api.Tax;
import com.acme.tax.FlatTax;
import com.google.gson.Gson;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.composite.harness.Composite;
import org.composite.harness.Run;
import org.composite.harness.SampleBundle;
import org.composite.kernel.admin.Home;
import org.composite.kernel.admin.Status;
import org.composite.samples.tally.RegionTally;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LauncherIT {
  @AutoClose private static Composite system;

  @BeforeAll
  static void start(@TempDir Path folder) throws IOException {
    // Too long for a socket's address, and with all that File Install or a URL could misread.
    Path awkward = folder.resolve("modèles, ${x} 100% " + "x".repeat(120));
    system =
        Composite.start(
            Composite.prepare(awkward, "off", Samples.API, SampleBundle.of(RegionTally.class)));
  }

  private static Run composite(String command, Path home, String... more) throws Exception {
    return Run.of(
        Stream.concat(
                Stream.of(Composite.launcher(), command, "--home", home.toString()),
                Stream.of(more))
            .toList());
  }

  private static Run shell(String... words) throws Exception {
    return composite("shell", system.home().root(), words);
  }

  private static void assertFailsInOneLine(Run run, String... causes) {
    assertThat(run.status()).isNotZero();
    assertThat(run.err()).hasLineCount(1).contains(causes);
  }

  @Test
  void statusAndCommandsDescribeTheSystem() throws Exception {
    Status status =
        new Gson()
            .fromJson(composite("status", system.home().root(), "--json").out(), Status.class);
    assertThat(status.components()).extracting(Status.ComponentRow::name).contains(Samples.TALLY);
    assertThat(composite("status", system.home().root()).out()).contains(Samples.TALLY, "policy");
    assertThat(shell("composite:domains").out())
        .containsPattern(system.pidOf(Samples.TALLY) + " +" + Samples.TALLY);
    assertThat(shell("lb | grep samples").out())
        .contains(Samples.API.name())
        .doesNotContain("Gogo");
    assertThat(shell("help").out()).contains("composite:merge", "felix:headers");
  }

  @Test
  void mistakesGetOneLineThatNamesTheCause(@TempDir Path folder) throws Exception {
    assertFailsInOneLine(shell("composite:split", "com.acme.absent"), "com.acme.absent");
    assertFailsInOneLine(shell("composite:merge", Samples.TALLY), "usage: composite:merge A B");
    assertFailsInOneLine(shell("composite:policy", "fastest"), "fastest", "threshold");
    assertFailsInOneLine(shell("composite:policy", "threshold", "ten"), "ten", "10%");
    assertFailsInOneLine(shell("frobnicate"), "frobnicate");
    assertFailsInOneLine(composite("start", folder, "--turbo"), "--turbo");
    assertFailsInOneLine(composite("status", folder), "not running");
    assertFailsInOneLine(composite("start", system.home().root()), "already running");
    assertFailsInOneLine(
        composite("start", Files.createFile(folder.resolve("file")).resolve("home")),
        "cannot write to the home");
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      assertFailsInOneLine(
          composite("start", folder, "--webserver", "--port", "" + taken.getLocalPort()),
          ":" + taken.getLocalPort(),
          "in use");
    }
  }

  @Test
  void settingsApplyLiveAndABadValueKeepsTheLastGoodOne() throws Exception {
    Path file = system.home().etc().resolve("composite.cfg");
    replace(file, "\uFEFFMPD.Policy : Merge-Only\r\nmpd.overhead = 15 %  \r\n");
    eventually().until(() -> system.shell("composite:policy").equals("merge-only 15%"));
    replace(file, "mpd.policy = threshold\nmpd.overhead = plenty\n");
    eventually().until(() -> system.shell("composite:policy").equals("threshold 15%"));
    assertThat(system.log()).contains("composite.cfg: ignored mpd.overhead = plenty");
    assertThat(shell("composite:policy", "off", "20%").out()).isEqualTo("off 20%");
  }

  private static void replace(Path file, String text) throws IOException {
    Files.move(
        Files.writeString(file.resolveSibling(".next"), text),
        file,
        StandardCopyOption.ATOMIC_MOVE);
  }

  @Test
  void onlyTheOwnerCanReachTheShell() throws IOException {
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(system.home().run())))
        .isEqualTo("rwx------");
    assertThat(
            PosixFilePermissions.toString(
                Files.getPosixFilePermissions(system.home().shellSocket())))
        .isEqualTo("rw-------");
  }

  @Test
  void stopReturnsWhenEveryProcessIsGone(@TempDir Path folder) throws Exception {
    try (Composite other = Composite.start(new Home(folder))) {
      List<ProcessHandle> domains = other.kernel().children().toList();
      assertThat(composite("stop", folder).status()).isZero();
      assertThat(domains).isNotEmpty().noneMatch(ProcessHandle::isAlive);
      assertThat(other.kernel().waitFor()).isZero();
    }
  }

  @Test
  void thePromptHasCompletionAndHistory(@TempDir Path folder) throws Exception {
    Needs.program("tmux", "tmux");
    Path socket = folder.resolve("tmux");
    tmux(
        socket,
        "new-session",
        "-d",
        "-x",
        "200",
        Composite.launcher(),
        "shell",
        "--home",
        system.home().root().toString());
    try {
      awaitScreen(socket, "g!", 1);
      tmux(socket, "send-keys", "composite:wh", "Tab", "org.composite.sam", "Tab", "Enter");
      awaitScreen(socket, "It is movable", 1);
      awaitScreen(socket, "g!", 2);
      tmux(socket, "send-keys", "Up", "Enter");
      awaitScreen(socket, "It is movable", 2);
    } finally {
      tmux(socket, "kill-server");
    }
  }

  private static void awaitScreen(Path socket, String text, int times) {
    eventually()
        .untilAsserted(
            () ->
                assertThat(tmux(socket, "capture-pane", "-p").lines())
                    .filteredOn(line -> line.startsWith(text))
                    .hasSize(times));
  }

  private static String tmux(Path socket, String... words) throws Exception {
    return Run.of(
            Stream.concat(Stream.of("tmux", "-S", socket.toString()), Stream.of(words)).toList())
        .out();
  }

  @Test
  void aComponentWithADebuggerPortListensOnLoopbackAndStaysPut(@TempDir Path scratch)
      throws Exception {
    int port = Needs.freePort();
    Composite.configure(
        system.home(),
        "com.acme.tax",
        "debug.port = " + port + "\njvm.options = -Dcolour=teal\u00a0-Xss2m");
    system.shell("composite:deploy '" + SampleBundle.of(Tax.class).writeTo(scratch) + "'");
    system.shell("composite:deploy '" + SampleBundle.of(FlatTax.class).writeTo(scratch) + "'");

    try (Socket debugger = new Socket(InetAddress.getLoopbackAddress(), port)) {
      byte[] handshake = "JDWP-Handshake".getBytes(UTF_8);
      debugger.getOutputStream().write(handshake);
      assertThat(debugger.getInputStream().readNBytes(handshake.length)).isEqualTo(handshake);
    }
    assertThat(Files.readString(Path.of("/proc/" + system.pidOf("com.acme.tax"), "cmdline")))
        .contains("address=127.0.0.1:" + port, "\0-Dcolour=teal\0-Xss2m\0");
    assertThat(system.shell("composite:why com.acme.tax")).contains("anchored", "debug.port");
  }
}
