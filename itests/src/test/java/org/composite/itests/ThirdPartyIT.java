package org.composite.itests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.composite.contract.thirdparty.ThirdPartyClient;
import org.composite.harness.Composite;
import org.composite.harness.SampleBundle;
import org.composite.kernel.admin.Home;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Bundles as Maven fetched them, each in a domain apart from its client. */
class ThirdPartyIT {
  @AutoClose private static Composite system;

  @BeforeAll
  static void start(@TempDir Path folder) throws IOException {
    Home home = Composite.prepare(folder, "off", SampleBundle.of(ThirdPartyClient.class));
    Pattern wanted =
        Pattern.compile(
            "(h2|slf4j-(api|nop)|.*sling\\.commons\\.mime|org\\.osgi\\.service\\.jdbc|org\\.apache\\.felix\\.(eventadmin|prefs|coordinator))-.*\\.jar");
    for (String entry : System.getProperty("java.class.path").split(":", -1)) {
      Path name = Path.of(entry).getFileName();
      if (wanted.matcher(name.toString()).matches()) {
        Files.copy(Path.of(entry), home.deploy().resolve(name));
      }
    }
    system = Composite.start(home);
    assertThat(system.status().domains()).hasSize(7);
  }

  @Test
  void h2HasTransactionsBlobsAndSqlStates() {
    assertThat(system.shell("third:database")).isEqualTo("note 1 false 23505");
  }

  @Test
  void eventAdminFindsHandlersByTopic() {
    assertThat(system.shell("third:events")).isEqualTo("orders/new=1 orders/paid=2");
  }

  @Test
  void preferencesAreATreeOfLiveObjects() {
    assertThat(system.shell("third:preferences")).isEqualTo("/ui/window 800");
  }

  @Test
  void slingReadsMediaTypesFromAStream() {
    assertThat(system.shell("third:mediaTypes")).isEqualTo("text/html application/x-ledger");
  }

  @Test
  void theCoordinatorCallsItsParticipants() {
    assertThat(system.shell("third:coordination")).isEqualTo("[ended batch]");
  }
}
