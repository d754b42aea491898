package org.composite.kernel;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import java.util.zip.ZipException;
import org.composite.kernel.admin.Home;
import org.composite.wire.control.ControlException;
import org.composite.wire.control.Order;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;

/**
 * Keeps the running system in line with the jars that it was given. Runs inside {@link
 * Tables#change}.
 */
final class Deployer {
  /** {@code copy} is what domains install, so that the original may change under them. */
  private record Deployment(Bundle bundle, Path copy, String digest) {}

  private final Path copies;
  private final Tables tables;
  private final Catalogue catalogue;
  private final Starter starter;
  private final Instances instances;
  private final KernelLog log;
  private final List<Bundle> builtIn = new ArrayList<>();
  private final Map<Path, Deployment> deployments = new LinkedHashMap<>();

  /** Files that were not deployed, with their digests, so that each is reported once. */
  private final Map<Path, String> rejected = new LinkedHashMap<>();

  private int lastCopy;

  Deployer(
      Home home,
      Tables tables,
      Catalogue catalogue,
      Starter starter,
      Instances instances,
      KernelLog log) {
    this.copies = home.run().resolve("bundles");
    this.tables = tables;
    this.catalogue = catalogue;
    this.starter = starter;
    this.instances = instances;
    this.log = log;
  }

  /** Adds bundles of the image. They start with the next {@link #update}. */
  void addBuiltIn(List<Bundle> bundles) {
    builtIn.addAll(bundles);
  }

  /** Deploys, updates or undeploys each file, and returns once all that can run does. */
  void update(List<Path> files) {
    files.forEach(this::update);
    // A duplicate may have lost its rival.
    List.copyOf(rejected.keySet()).forEach(this::update);
    starter.startAll(bundles());
  }

  private void update(Path file) {
    Path copy = copies.resolve(++lastCopy + ".jar");
    String digest = "";
    try {
      if (!Files.exists(file)) {
        rejected.remove(file);
        undeploy(file);
        return;
      }
      Files.createDirectories(copies);
      digest = copyAndDigest(file, copy);
      if (deployments.get(file) instanceof Deployment current && current.digest().equals(digest)) {
        Files.delete(copy);
        return;
      }
      Bundle bundle = install(file, copy);
      undeploy(file);
      deployments.put(file, new Deployment(bundle, copy, digest));
      rejected.remove(file);
      log.note(
          "deployed "
              + bundle.getSymbolicName()
              + " "
              + bundle.getVersion()
              + " from "
              + file.getFileName());
    } catch (IOException | BundleException e) {
      copy.toFile().delete();
      if (!digest.equals(rejected.put(file, digest))) {
        log.note(
            "cannot deploy "
                + file.getFileName()
                + ": "
                + (e instanceof BundleException ? e.getMessage() : ControlException.describe(e)));
      }
    }
  }

  private Bundle install(Path file, Path copy) throws IOException, BundleException {
    try (JarFile jar = new JarFile(copy.toFile())) {
      if (jar.getManifest() == null
          || jar.getManifest().getMainAttributes().getValue(Constants.BUNDLE_SYMBOLICNAME)
              == null) {
        throw new IOException(
            "it is not a bundle: its manifest has no " + Constants.BUNDLE_SYMBOLICNAME);
      }
    } catch (ZipException e) {
      throw new IOException("it is not a jar, or is incomplete (" + e.getMessage() + ")", e);
    }
    Bundle bundle = catalogue.install(copy);
    Deployment replaced = deployments.get(file);
    for (Bundle other : bundles()) {
      boolean coexist =
          !other.getVersion().equals(bundle.getVersion())
              && !(Catalogue.isComponent(bundle) && Catalogue.isComponent(other));
      if (other.getSymbolicName().equals(bundle.getSymbolicName())
          && !coexist
          && (replaced == null || !other.equals(replaced.bundle()))) {
        catalogue.uninstall(bundle);
        throw new IOException(
            "it is a duplicate: "
                + other.getSymbolicName()
                + " "
                + other.getVersion()
                + " is already deployed");
      }
    }
    return bundle;
  }

  /** Stops whatever is wired to the bundle too. Those that can still resolve start again. */
  private void undeploy(Path file) throws BundleException, IOException {
    if (!(deployments.remove(file) instanceof Deployment deployment)) {
      return;
    }
    List<Long> affected = catalogue.dependentsOf(deployment.bundle());
    List<Component> components;
    synchronized (tables) {
      components =
          tables.components.values().stream()
              .filter(component -> affected.contains(component.spec.id()))
              .toList();
    }
    components.forEach(instances::remove);
    List<Domain.Reply> replies = new ArrayList<>();
    synchronized (tables) {
      for (Domain domain : tables.domains.values()) {
        affected.forEach(domain.installed::remove);
        replies.add(domain.order(new Order.Forget(affected)));
      }
    }
    Domain.Reply.settled(replies, Domain.ORDER_TIMEOUT).join();
    log.note(
        "undeployed "
            + deployment.bundle().getSymbolicName()
            + " "
            + deployment.bundle().getVersion());
    catalogue.uninstall(deployment.bundle());
    Files.deleteIfExists(deployment.copy());
  }

  private List<Bundle> bundles() {
    return Stream.concat(builtIn.stream(), deployments.values().stream().map(Deployment::bundle))
        .toList();
  }

  private static String copyAndDigest(Path file, Path copy) throws IOException {
    try (DigestInputStream in =
        new DigestInputStream(Files.newInputStream(file), MessageDigest.getInstance("SHA-256"))) {
      Files.copy(in, copy);
      return HexFormat.of().formatHex(in.getMessageDigest().digest());
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
