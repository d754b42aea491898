package org.composite.wire.edge;

import static java.lang.classfile.ClassFile.ACC_FINAL;
import static java.lang.classfile.ClassFile.ACC_PRIVATE;
import static java.lang.classfile.ClassFile.ACC_PUBLIC;
import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.INIT_NAME;
import static java.lang.constant.ConstantDescs.MTD_void;

import java.lang.classfile.ClassBuilder;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassHierarchyResolver;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.TypeKind;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.composite.wire.value.Cursor;

/** What the three generators share. */
final class Bytecode {
  static final String PACKAGE = "org.composite.generated";

  private Bytecode() {}

  static ClassDesc describe(Class<?> type) {
    return ClassDesc.ofDescriptor(type.descriptorString());
  }

  static MethodTypeDesc typeOf(Method method) {
    return type(method.getReturnType(), method.getParameterTypes());
  }

  static MethodTypeDesc type(Class<?> result, Class<?>... parameters) {
    return MethodTypeDesc.ofDescriptor(
        MethodType.methodType(result, parameters).descriptorString());
  }

  static void invoke(
      CodeBuilder code, Class<?> owner, String name, Class<?> result, Class<?>... parameters) {
    if (owner.isInterface()) {
      code.invokeinterface(describe(owner), name, type(result, parameters));
    } else {
      code.invokevirtual(describe(owner), name, type(result, parameters));
    }
  }

  /** With a cursor and a primitive on the stack. */
  static void putPrimitive(CodeBuilder code, Class<?> type) {
    invoke(code, Cursor.class, "put" + accessorOf(type), void.class, carrierOf(type));
  }

  /** With a cursor on the stack. Narrows what it reads, which the other side may have left wide. */
  static void getPrimitive(CodeBuilder code, Class<?> type) {
    invoke(code, Cursor.class, "get" + accessorOf(type), carrierOf(type));
    code.conversion(TypeKind.from(carrierOf(type)), TypeKind.from(type));
  }

  private static Class<?> carrierOf(Class<?> primitive) {
    return TypeKind.from(primitive).asLoadable() == TypeKind.INT ? int.class : primitive;
  }

  private static String accessorOf(Class<?> primitive) {
    String name = carrierOf(primitive).getName();
    return Character.toUpperCase(name.charAt(0)) + name.substring(1);
  }

  static void loadParameters(CodeBuilder code, Method method) {
    Class<?>[] parameters = method.getParameterTypes();
    for (int i = 0; i < parameters.length; i++) {
      code.loadLocal(TypeKind.from(parameters[i]), code.parameterSlot(i));
    }
  }

  /** Adds a constructor that stores its one parameter, if it has one, in a field of that name. */
  static void constructor(ClassBuilder builder, ClassDesc self, Map<String, Class<?>> fields) {
    fields.forEach(
        (name, type) -> builder.withField(name, describe(type), ACC_PRIVATE | ACC_FINAL));
    builder.withMethodBody(
        INIT_NAME,
        type(void.class, fields.values().toArray(Class<?>[]::new)),
        ACC_PUBLIC,
        code -> {
          code.aload(0).invokespecial(CD_Object, INIT_NAME, MTD_void);
          fields.forEach(
              (name, type) -> code.aload(0).aload(1).putfield(self, name, describe(type)));
          code.return_();
        });
  }

  /** Defines a class in a loader of its own, and returns its one constructor. */
  static Constructor<?> define(
      ClassDesc self,
      ServiceType service,
      List<Class<?>> interfaces,
      Consumer<ClassBuilder> members) {
    GeneratedLoader loader = new GeneratedLoader(service);
    byte[] bytes =
        ClassFile.of(
                ClassFile.ClassHierarchyResolverOption.of(
                    ClassHierarchyResolver.ofClassLoading(loader)))
            .build(
                self,
                builder -> {
                  builder.withFlags(ACC_PUBLIC | ACC_FINAL | ClassFile.ACC_SYNTHETIC);
                  builder.withInterfaceSymbols(
                      interfaces.stream().map(Bytecode::describe).toList());
                  members.accept(builder);
                });
    return loader.define(bytes).getConstructors()[0];
  }

  static Object instantiate(Constructor<?> constructor, Object... arguments) {
    try {
      return constructor.newInstance(arguments);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("cannot instantiate " + constructor.getName(), e);
    }
  }
}
