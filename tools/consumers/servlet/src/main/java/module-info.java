module consumer {
  requires io.s3integrity.servlet;
  requires org.eclipse.jetty.ee10.servlet;
}
