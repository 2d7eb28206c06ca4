package org.elasticsearch.node;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.logging.log4j.LogManager;
import org.elasticsearch.common.logging.HeaderWarningAppender;
import org.elasticsearch.common.logging.LogConfigurator;
import org.elasticsearch.common.logging.Loggers;
import org.elasticsearch.common.settings.Settings;
import org.elasticsearch.env.Environment;
import org.elasticsearch.http.HttpServerTransport;

/**
 * Launcher HOME HTTP_PORT [setting=value ...]: runs one node on loopback and prints "ready PORT".
 * It ends, and deletes HOME, when its standard input closes: so it cannot outlive whoever started it.
 */
public final class Launcher {
    public static void main(String[] args) throws Exception {
        Path home = Path.of(args[0]).toAbsolutePath();
        new Thread(() -> stopWhenInputCloses(home)).start();
        try {
            start(home, args);
        } catch (Throwable failure) {
            failure.printStackTrace();
            stop(home, 1);
        }
    }

    private static void start(Path home, String[] args) throws Exception {
        Path config = Files.createDirectories(home.resolve("config"));
        var builder = Settings.builder()
            .put("path.home", home.toString())
            .put("node.name", "node")
            .put("network.host", "127.0.0.1")
            .put("http.port", args[1])
            .put("transport.port", 0)
            .put("discovery.type", "single-node")
            .put("xpack.security.enabled", false)
            .put("xpack.ml.enabled", false)
            .put("cluster.routing.allocation.disk.threshold_enabled", false);
        for (int i = 2; i < args.length; i++) {
            String[] pair = args[i].split("=", 2);
            builder.put(pair[0], pair[1]);
        }
        Settings settings = builder.build();

        LogConfigurator.configureESLogging();
        LogConfigurator.configureWithoutConfig(settings);
        routeDeprecationsToHeaders();

        Node node = Assembly.node(new Environment(settings, config), config).start();
        var http = node.injector().getInstance(HttpServerTransport.class);
        System.out.println("ready " + http.boundAddress().publishAddress().getPort());
    }

    private static void stopWhenInputCloses(Path home) {
        try {
            System.in.readAllBytes();
        } catch (IOException closed) {
            // A broken pipe means the same as a closed one.
        }
        stop(home, 0);
    }

    /** The data is thrown away, so there is nothing to flush and no running query to wait for. */
    private static void stop(Path home, int status) {
        delete(home.toFile());
        Runtime.getRuntime().halt(status);
    }

    private static void delete(File file) {
        File[] children = file.listFiles();
        if (children != null) for (File child : children) delete(child);
        file.delete();
    }

    /** The distribution's log4j2.properties does this; without it deprecation Warning headers are lost. */
    private static void routeDeprecationsToHeaders() {
        var appender = HeaderWarningAppender.createAppender("header_warning", null);
        appender.start();
        Loggers.addAppender(LogManager.getLogger("org.elasticsearch.deprecation"), appender);
    }
}
