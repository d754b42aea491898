package org.composite.itests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.composite.itests.Needs.eventually;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.composite.contract.api.Subject;
import org.composite.contract.client.Checks;
import org.composite.contract.keeper.KeeperActivator;
import org.composite.contract.subject.StatelessSubject;
import org.composite.harness.Composite;
import org.composite.harness.SampleBundle;
import org.composite.kernel.admin.Home;
import org.composite.wire.control.Frameworks;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.launch.Framework;

/** Ordinary bundles must see in every placement just what they see on plain Felix. */
class ContractIT {
  private static final String SUBJECT = StatelessSubject.class.getPackageName();
  private static final String CLIENT = Checks.class.getPackageName();
  private static final String KEEPER = KeeperActivator.class.getPackageName();

  @AutoClose private static Composite system;
  private static String onPlainFelix;

  @BeforeAll
  static void start(@TempDir Path folder) throws Exception {
    Home home =
        Composite.prepare(
            folder.resolve("home"),
            "off",
            SampleBundle.of(Subject.class),
            SampleBundle.of(StatelessSubject.class),
            SampleBundle.of(KeeperActivator.class),
            SampleBundle.of(Checks.class));
    onPlainFelix = runOnPlainFelix(folder.resolve("felix"), home.deploy());
    assertThat(onPlainFelix).hasLineCount(17).doesNotContain("THREW");
    system = Composite.start(home);
  }

  private static String runOnPlainFelix(Path storage, Path deploy) throws Exception {
    Framework felix = Frameworks.start(storage, Map.of());
    BundleContext context = felix.getBundleContext();
    try (Stream<Path> platform =
            Files.list(Path.of(System.getProperty("composite.image"), "bundles", "domain"));
        Stream<Path> samples = Files.list(deploy)) {
      List<Bundle> bundles = new ArrayList<>();
      for (Path jar : Stream.concat(platform, samples).toList()) {
        bundles.add(Frameworks.install(context, jar));
      }
      for (Bundle bundle : bundles) {
        bundle.start();
      }
      return (String)
          ((Supplier<?>)
                  context.getService(
                      context.getAllServiceReferences(Supplier.class.getName(), null)[0]))
              .get();
    } finally {
      felix.stop();
      felix.waitForStop(0);
    }
  }

  @AfterEach
  void splitAll() {
    system.shell("composite:split --all");
  }

  @Test
  void split() {
    assertThat(system.shell("contract:get")).isEqualTo(onPlainFelix);
  }

  @Test
  void merged() {
    system.shell("composite:merge " + CLIENT + " " + SUBJECT);
    assertThat(system.shell("contract:get")).isEqualTo(onPlainFelix);
  }

  @Test
  void whileMoving() throws Exception {
    FutureTask<Object> moves =
        new FutureTask<>(
            () -> {
              for (int i = 0; i < 10; i++) {
                system.shell("composite:merge " + (i % 2 == 0 ? CLIENT : KEEPER) + " " + SUBJECT);
                system.shell("composite:split " + SUBJECT);
              }
            },
            true);
    Thread.startVirtualThread(moves);
    do {
      assertThat(system.shell("contract:get")).isEqualTo(onPlainFelix);
    } while (!moves.isDone());
    moves.get();
  }

  @Test
  void aLargeArgumentAndCrowdsOfCallersCross() {
    assertThat(system.shell("contract:crowd"))
        .isEqualTo("[" + (64 << 20) + " bytes, " + 64 * 64 + ", 2000]");
  }

  @Test
  void nestingPastItsLimitFailsOneCallAndNoMore() {
    assertThatThrownBy(() -> system.shell("contract:nest 100000"))
        .hasMessageContaining("limit of 128");
    assertThat(system.shell("contract:nest 128")).isEqualTo("128");
  }

  @Test
  void droppedHandlesAreReleased() {
    // Four times what a domain may have out at once.
    system.shell("contract:churn 1000000");
    eventually().until(() -> Integer.parseInt(system.shell("contract:alive")) < 10);
  }
}
