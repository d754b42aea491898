package org.composite.kernel.mobility;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.ArrayList;
import java.util.Enumeration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.osgi.framework.Bundle;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;

/**
 * What a Declarative Services descriptor says of one component.
 *
 * @param lifecycleMethods those that the runtime calls to set up an instance, and so every instance
 */
record Declaration(
    String implementation,
    Set<String> lifecycleMethods,
    Set<String> injectedFields,
    Set<String> referencedTypes) {
  static List<Declaration> of(Bundle bundle) {
    List<Declaration> declarations = new ArrayList<>();
    for (String clause : bundle.getHeaders("").get("Service-Component").split(",", -1)) {
      String path = clause.replaceAll("^[\\s\"]+|[\\s\"]+$", "");
      int slash = path.lastIndexOf('/');
      Enumeration<URL> files =
          bundle.findEntries(
              slash <= 0 ? "/" : path.substring(0, slash), path.substring(slash + 1), false);
      while (files != null && files.hasMoreElements()) {
        elements(parse(files.nextElement()).getElementsByTagNameNS("*", "component"))
            .forEach(component -> declarations.add(of(component)));
      }
    }
    return declarations;
  }

  private static Declaration of(Element component) {
    if (component.hasAttribute("factory")) {
      throw new Doubt("it is a component factory, whose instances others create");
    }
    Set<String> methods = new HashSet<>(Set.of("<init>"));
    for (String kind : List.of("activate", "deactivate")) {
      methods.add(component.hasAttribute(kind) ? component.getAttribute(kind) : kind);
    }
    methods.add(component.getAttribute("modified"));
    Set<String> fields =
        new HashSet<>(List.of(component.getAttribute("activation-fields").split("\\s+", -1)));
    Set<String> types = new HashSet<>();
    for (Element reference : elements(component.getElementsByTagNameNS("*", "reference"))) {
      Stream.of("bind", "unbind", "updated").map(reference::getAttribute).forEach(methods::add);
      fields.add(reference.getAttribute("field"));
      types.add(reference.getAttribute("interface"));
    }
    return new Declaration(
        elements(component.getElementsByTagNameNS("*", "implementation"))
            .getFirst()
            .getAttribute("class"),
        methods,
        fields,
        types);
  }

  private static org.w3c.dom.Document parse(URL file) {
    try (InputStream in = file.openStream()) {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
      factory.setAttribute(XMLConstants.ACCESS_EXTERNAL_DTD, "");
      var builder = factory.newDocumentBuilder();
      builder.setErrorHandler(new org.xml.sax.helpers.DefaultHandler());
      return builder.parse(in);
    } catch (IOException | SAXException | ParserConfigurationException e) {
      throw new Doubt(file.getPath() + " cannot be read: " + e.getMessage());
    }
  }

  private static List<Element> elements(NodeList nodes) {
    return IntStream.range(0, nodes.getLength()).mapToObj(i -> (Element) nodes.item(i)).toList();
  }
}
