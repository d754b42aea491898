package org.composite.samples.asker;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** An anchored client of every greeter. */
@Component(
    service = Asker.class,
    immediate = true,
    property = {
      "osgi.command.scope=asker",
      "osgi.command.function=ask",
      "osgi.command.function=begin",
      "osgi.command.function=end",
      "osgi.command.function=configure",
      "osgi.command.function=visits",
      "osgi.command.function=litter",
      "osgi.command.function=resource"
    })
public final class Asker {
  private final BundleContext context;
  private volatile boolean asking;
  private volatile FutureTask<Set<String>> answers;

  @Reference private ConfigurationAdmin admin;

  @Reference(target = "(role=greeter)")
  private volatile List<Supplier<String>> greeters;

  @Activate
  public Asker(BundleContext context) throws IOException {
    this.context = context;
    if (context.getBundle().getVersion().getMajor() == 13) {
      throw new IllegalStateException("unlucky version");
    }
    Files.writeString(
        context.getDataFile("visits").toPath(),
        "x",
        StandardOpenOption.CREATE,
        StandardOpenOption.APPEND);
  }

  public String ask() {
    return greeters.stream().map(Supplier::get).sorted().collect(Collectors.joining(", "));
  }

  public void begin() {
    Supplier<String> greeter = greeters.getFirst();
    asking = true;
    answers =
        new FutureTask<>(
            () -> {
              Set<String> heard = new LinkedHashSet<>();
              while (asking) {
                heard.add(greeter.get());
              }
              return heard;
            });
    Thread.ofPlatform().start(answers);
  }

  public int end() throws Exception {
    asking = false;
    return answers.get().size();
  }

  public void configure(String word) throws IOException {
    admin
        .createFactoryConfiguration("greeter", "?")
        .update(FrameworkUtil.asDictionary(Map.of("word", word)));
  }

  public int litter(int mebibytes) {
    return Stream.generate(() -> new byte[1 << 20]).limit(mebibytes).toList().size();
  }

  public long visits() {
    return context.getDataFile("visits").length();
  }

  public boolean resource(String name) {
    return context.getBundle().getResource(name) != null;
  }
}
