package dev.postrider.compatibility;

import jakarta.servlet.annotation.WebServlet;
import org.apache.catalina.Context;
import org.apache.catalina.LifecycleException;
import org.apache.catalina.startup.Tomcat;

/** Serves the servlet that it is given the name of, on loopback, in a Tomcat with its default limits and charset. */
public final class ServletHost {
    private ServletHost() {}

    public static void main(String[] arguments) throws ClassNotFoundException, LifecycleException {
        Class<?> servlet = Class.forName(arguments[0]);
        Tomcat tomcat = new Tomcat();
        tomcat.setPort(0);
        tomcat.getConnector().setProperty("address", "127.0.0.1");
        Context context = tomcat.addContext("", null);
        Tomcat.addServlet(context, "receiver", servlet.getName())
                .addMapping(servlet.getAnnotation(WebServlet.class).value()[0]);
        tomcat.start();
        System.out.print("Listening on " + tomcat.getConnector().getLocalPort() + "\n");
        tomcat.getServer().await();
    }
}
