package io.s3integrity.servlet;

import io.undertow.Undertow;
import io.undertow.UndertowOptions;
import io.undertow.server.handlers.HttpContinueReadHandler;
import io.undertow.servlet.Servlets;
import io.undertow.servlet.api.DeploymentManager;
import io.undertow.servlet.api.ServletContainerInitializerInfo;
import io.undertow.servlet.util.ImmediateInstanceFactory;
import jakarta.servlet.ServletContainerInitializer;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.apache.catalina.Context;
import org.apache.catalina.startup.Tomcat;
import org.apache.coyote.http2.Http2Protocol;
import org.apache.tomcat.util.descriptor.web.ErrorPage;
import org.eclipse.jetty.ee10.servlet.ErrorPageErrorHandler;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.http2.server.HTTP2CServerConnectionFactory;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;

/** The embedded containers on loopback, on their defaults but with HTTP/2 in clear text. */
enum Container {
  TOMCAT {
    @Override
    Running start(ServletContainerInitializer application, Path scratch) throws Exception {
      var tomcat = new Tomcat();
      tomcat.setBaseDir(scratch.toString());
      tomcat.setPort(0);
      tomcat.getConnector().setProperty("address", LOOPBACK);
      if (HAS_SERVLET_6_1) {
        // Tomcat 11 does not let the filter read on after a refusal.
        tomcat.getConnector().setProperty("maxSwallowSize", Integer.toString(64 << 20));
      }
      // With it, Tomcat now and then loses its place among large frames, also without the filter.
      tomcat.getConnector().setProperty("useAsyncIO", "false");
      var http2 = new Http2Protocol();
      // It would take the tests' tiny frames for abuse.
      http2.setOverheadDataThreshold(0);
      tomcat.getConnector().addUpgradeProtocol(http2);
      var page = new ErrorPage();
      page.setErrorCode(STATUS_WITH_A_PAGE);
      page.setLocation("/error");
      Context context = tomcat.addContext("", null);
      context.addErrorPage(page);
      context.addServletContainerInitializer(application, Set.of());
      tomcat.start();
      return new Running(
          tomcat.getConnector().getLocalPort(),
          () -> {
            tomcat.stop();
            tomcat.destroy();
          });
    }
  },

  JETTY {
    @Override
    Running start(ServletContainerInitializer application, Path scratch) throws Exception {
      var server = new Server();
      var http = new HttpConfiguration();
      if (HAS_SERVLET_6_1) {
        // It then sends a long write at once, though the buffer has room.
        http.setOutputBufferSize(1 << 20);
        http.setOutputAggregationSize(1 << 16);
      }
      var connector =
          new ServerConnector(
              server, new HttpConnectionFactory(http), new HTTP2CServerConnectionFactory(http));
      connector.setHost(LOOPBACK);
      server.addConnector(connector);
      server.setHandler(HAS_SERVLET_6_1 ? ee11(application) : ee10(application));
      server.start();
      return new Running(connector.getLocalPort(), server::stop);
    }

    private Handler ee10(ServletContainerInitializer application) {
      var context = new ServletContextHandler();
      context.addServletContainerInitializer(application);
      var pages =
          new ErrorPageErrorHandler() {
            @Override
            public boolean errorPageForMethod(String method) {
              return true;
            }
          };
      pages.addErrorPage(STATUS_WITH_A_PAGE, "/error");
      context.setErrorHandler(pages);
      return context;
    }

    private Handler ee11(ServletContainerInitializer application) {
      var context = new org.eclipse.jetty.ee11.servlet.ServletContextHandler();
      context.addServletContainerInitializer(application);
      var pages =
          new org.eclipse.jetty.ee11.servlet.ErrorPageErrorHandler() {
            @Override
            public boolean errorPageForMethod(String method) {
              return true;
            }
          };
      pages.addErrorPage(STATUS_WITH_A_PAGE, "/error");
      context.setErrorHandler(pages);
      return context;
    }
  },

  UNDERTOW {
    @Override
    Running start(ServletContainerInitializer application, Path scratch) throws Exception {
      var initializer =
          new ServletContainerInitializerInfo(
              application.getClass(), new ImmediateInstanceFactory<>(application), Set.of());
      DeploymentManager manager =
          Servlets.newContainer()
              .addDeployment(
                  Servlets.deployment()
                      .setClassLoader(Container.class.getClassLoader())
                      .setContextPath("/")
                      .setDeploymentName("test")
                      .addErrorPage(Servlets.errorPage("/error", STATUS_WITH_A_PAGE))
                      .addServletContainerInitializer(initializer));
      manager.deploy();
      Undertow server =
          Undertow.builder()
              .addHttpListener(0, LOOPBACK)
              .setServerOption(UndertowOptions.ENABLE_HTTP2, true)
              // Its own drain of a stalled upload can block for good, and stop() would wait.
              .setServerOption(UndertowOptions.SHUTDOWN_TIMEOUT, 2000)
              .setServerOption(UndertowOptions.MAX_ENTITY_SIZE, Long.MAX_VALUE)
              .setHandler(new HttpContinueReadHandler(manager.start()))
              .build();
      server.start();
      var address = (InetSocketAddress) server.getListenerInfo().get(0).getAddress();
      return new Running(address.getPort(), server::stop);
    }
  };

  /** Its error page is the application's one servlet. */
  static final int STATUS_WITH_A_PAGE = 410;

  static final boolean HAS_SERVLET_6_1 = !"6.0".equals(System.getProperty("servlet.version"));

  private static final String LOOPBACK = "127.0.0.1";

  static {
    // Tests break requests on purpose, and each container would log that at length.
    Logger.getLogger("").setLevel(Boolean.getBoolean("container.logs") ? Level.INFO : Level.OFF);
  }

  record Running(int port, AutoCloseable stop) {
    URI endpoint() {
      return URI.create("http://" + LOOPBACK + ":" + port);
    }
  }

  /** Returns those that implement the version of the API that is on the class path. */
  static List<Container> ofThisApi() {
    return HAS_SERVLET_6_1 ? List.of(TOMCAT, JETTY) : List.of(values());
  }

  abstract Running start(ServletContainerInitializer application, Path scratch) throws Exception;
}
