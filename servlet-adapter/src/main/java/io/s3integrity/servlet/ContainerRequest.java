package io.s3integrity.servlet;

import jakarta.servlet.ServletInputStream;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.http.HttpServletRequest;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * The container's own request, and what the servlet API does not tell of it. That is read by
 * reflection, and is absent on other containers and where a module system forbids it.
 */
record ContainerRequest(HttpServletRequest request) {
  private interface Lookup {
    Object find() throws ReflectiveOperationException;
  }

  static ContainerRequest under(HttpServletRequest outer) {
    HttpServletRequest request = outer;
    while (request instanceof ServletRequestWrapper wrapper
        && wrapper.getRequest() instanceof HttpServletRequest inner) {
      request = inner;
    }
    return new ContainerRequest(request);
  }

  boolean isOfUndertow() {
    return isIn("io.undertow.");
  }

  /** Tells whether a stream is the container's, and none that a filter has put in its place. */
  boolean owns(ServletInputStream stream) {
    return stream.getClass().getPackageName().equals(request.getClass().getPackageName());
  }

  /** Returns how many bytes of the body the container has given to any reader. */
  OptionalLong bytesGiven() {
    Optional<Object> count = Optional.empty();
    if (isOfTomcat()) {
      count = look(() -> call(coyoteRequest(), "getBytesRead"));
    } else if (isIn("org.eclipse.jetty.")) {
      count =
          look(
              () ->
                  call(
                      call(call(request, "getServletRequestInfo"), "getHttpInput"),
                      "getContentConsumed"));
    }
    return count.orElse(null) instanceof Long bytes ? OptionalLong.of(bytes) : OptionalLong.empty();
  }

  /** Tomcat and Undertow can end a body with a plain -1 when its stream or connection breaks. */
  boolean isBroken(boolean isHttp2) {
    if (isOfUndertow()) {
      return denies(() -> call(undertowConnection(), "isOpen"))
          || (isHttp2
              && denies(() -> call(field(undertowConnection(), "requestChannel"), "isComplete")));
    }
    return isOfTomcat()
        && isHttp2
        && denies(() -> call(field(field(coyoteRequest(), "hook"), "stream"), "isActive"));
  }

  private boolean isOfTomcat() {
    return isIn("org.apache.catalina.");
  }

  /** A server may have moved its container below a package of its own, as s3proxy has. */
  private boolean isIn(String packages) {
    return request.getClass().getName().contains(packages);
  }

  private Object coyoteRequest() throws ReflectiveOperationException {
    return call(field(request, "request"), "getCoyoteRequest");
  }

  private Object undertowConnection() throws ReflectiveOperationException {
    return call(call(request, "getExchange"), "getConnection");
  }

  private static boolean denies(Lookup lookup) {
    return look(lookup).equals(Optional.of(false));
  }

  private static Optional<Object> look(Lookup lookup) {
    try {
      return Optional.of(lookup.find());
    } catch (ReflectiveOperationException | RuntimeException unavailable) {
      return Optional.empty();
    }
  }

  private static Object field(Object owner, String name) throws ReflectiveOperationException {
    Field field = owner.getClass().getDeclaredField(name);
    field.setAccessible(true);
    return field.get(owner);
  }

  private static Object call(Object owner, String name) throws ReflectiveOperationException {
    Method method = method(owner.getClass(), name);
    method.setAccessible(true);
    return method.invoke(owner);
  }

  private static Method method(Class<?> type, String name) throws NoSuchMethodException {
    try {
      return type.getDeclaredMethod(name);
    } catch (NoSuchMethodException e) {
      if (type.getSuperclass() == null) {
        throw e;
      }
      return method(type.getSuperclass(), name);
    }
  }
}
