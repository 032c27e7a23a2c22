package io.s3integrity.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A wrapper passes a method that it does not know straight to the container, round the filter. So
 * each method of the servlet API is either ours, or is listed here as safe to leave.
 */
class WrappersTest {
  record Wrapper(Class<?> api, Class<?> ours, String left) {
    @Override
    public String toString() {
      return ours.getSimpleName();
    }
  }

  static List<Wrapper> wrappers() {
    return List.of(
        // These neither read the body nor describe it.
        new Wrapper(
            HttpServletRequest.class,
            CheckedRequest.class,
            """
            authenticate(HttpServletResponse) changeSessionId() getAttribute(String)
            getAttributeNames() getAuthType() getContentType() getContextPath() getCookies()
            getDispatcherType() getHttpServletMapping() getLocalAddr() getLocalName() getLocalPort()
            getLocale() getLocales() getMethod() getPathInfo() getPathTranslated() getProtocol()
            getProtocolRequestId() getRemoteAddr() getRemoteHost() getRemotePort() getRemoteUser()
            getRequestDispatcher(String) getRequestId() getRequestURI() getRequestURL()
            getRequestedSessionId() getScheme() getServerName() getServerPort()
            getServletConnection() getServletContext() getServletPath() getSession()
            getSession(boolean) getUserPrincipal() isAsyncStarted()
            isAsyncSupported() isRequestedSessionIdFromCookie() isRequestedSessionIdFromURL()
            isRequestedSessionIdValid() isSecure() isUserInRole(String)
            login(String,String) logout() newPushBuilder() removeAttribute(String)
            setAttribute(String,Object) upgrade(Class)
            """),
        // These cannot commit a response, and a refusal resets what they set.
        new Wrapper(
            HttpServletResponse.class,
            HeldResponse.class,
            """
            addCookie(Cookie) addDateHeader(String,long) encodeRedirectURL(String) encodeURL(String)
            getBufferSize() getCharacterEncoding() getContentType() getLocale() getStatus()
            getTrailerFields() isCommitted() setBufferSize(int) setCharacterEncoding(Charset)
            setCharacterEncoding(String) setContentType(String) setDateHeader(String,long)
            setLocale(Locale) setTrailerFields(Supplier)
            """),
        // The API builds these on methods that are ours.
        new Wrapper(
            ServletInputStream.class,
            PayloadStream.class,
            """
            read(ByteBuffer) readAllBytes() readLine(byte[],int,int) readNBytes(byte[],int,int)
            readNBytes(int)
            """),
        new Wrapper(
            ServletOutputStream.class,
            HeldOutput.class,
            """
            print(boolean) print(char) print(double) print(float) print(int) print(long) println()
            println(String) println(boolean) println(char) println(double) println(float)
            println(int) println(long) write(ByteBuffer)
            """),
        new Wrapper(AsyncContext.class, HeldAsyncContext.class, ""),
        new Wrapper(AsyncListener.class, HeldAsyncListener.class, ""),
        new Wrapper(ReadListener.class, ReadListenerAdapter.class, ""));
  }

  @ParameterizedTest
  @MethodSource("wrappers")
  void everyMethodOfTheApiIsHandledOrKnownToBeSafe(Wrapper wrapper) {
    List<String> unhandled =
        Arrays.stream(wrapper.api().getMethods())
            .filter(method -> method.getDeclaringClass().getName().startsWith("jakarta."))
            .filter(method -> !isOurs(wrapper.ours(), method))
            .map(WrappersTest::signature)
            .toList();
    assertThat(unhandled).isSubsetOf(wrapper.left().split("\\s+"));
  }

  @Test
  void theClassPathHasTheVersionThatThisRunIsFor() {
    assertThat(Stream.of(HttpServletResponse.class.getMethods()).map(WrappersTest::signature))
        .filteredOn("sendRedirect(String,int)"::equals)
        .hasSize(Container.HAS_SERVLET_6_1 ? 1 : 0);
  }

  private static boolean isOurs(Class<?> ours, Method method) {
    try {
      Class<?> owner =
          ours.getMethod(method.getName(), method.getParameterTypes()).getDeclaringClass();
      return owner.getPackage().equals(ours.getPackage());
    } catch (NoSuchMethodException e) {
      return false;
    }
  }

  private static String signature(Method method) {
    return Arrays.stream(method.getParameterTypes())
        .map(Class::getSimpleName)
        .collect(Collectors.joining(",", method.getName() + "(", ")"));
  }
}
