package org.composite.shell;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Set;
import org.composite.kernel.admin.Supervisor;
import org.osgi.framework.FrameworkUtil;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.cm.ConfigurationEvent;
import org.osgi.service.cm.SynchronousConfigurationListener;

/**
 * Applies {@code composite.component~NAME.cfg}. It is synchronous, so that groups precede starts.
 */
final class ComponentSettings implements SynchronousConfigurationListener {
  private static final String FACTORY = "composite.component";
  private static final String GROUP = "group";

  private final Supervisor supervisor;
  private final ConfigurationAdmin admin;

  ComponentSettings(Supervisor supervisor, ConfigurationAdmin admin) {
    this.supervisor = supervisor;
    this.admin = admin;
  }

  @Override
  public void configurationEvent(ConfigurationEvent event) {
    if (!FACTORY.equals(event.getFactoryPid())) {
      return;
    }
    String group = "";
    if (event.getType() != ConfigurationEvent.CM_DELETED) {
      for (Map.Entry<String, Object> setting : settingsOf(event.getPid()).entrySet()) {
        if (setting.getKey().equalsIgnoreCase(GROUP)) {
          group = setting.getValue().toString();
        } else if (!SettingsFiles.isBookkeeping(setting.getKey())) {
          supervisor.log(
              event.getPid()
                  + ".cfg: ignored "
                  + setting.getKey()
                  + " = "
                  + setting.getValue()
                  + ": "
                  + Keys.suggest(setting.getKey(), Set.of(GROUP)));
        }
      }
    }
    supervisor.setGroup(event.getPid().substring(FACTORY.length() + 1), group);
  }

  private Map<String, Object> settingsOf(String pid) {
    try {
      return FrameworkUtil.asMap(
          admin.getConfiguration(pid, SettingsFiles.ANY_BUNDLE).getProperties());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
