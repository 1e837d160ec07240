package dev.postrider.base.settings;

import io.netty.util.NetUtil;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.function.Consumer;

/** Joins the hosts before a postgres:// URL's path with its parameters host, hostaddr and port, which override them. */
final class LibpqHosts {
    private LibpqHosts() {}

    /** Gives the hosts as a JDBC URL lists them, and takes host and port out of the parameters. */
    static String take(String authority, Map<String, String> parameters, Consumer<UrlWarning> warn) {
        List<String> names = new ArrayList<>();
        List<String> ports = new ArrayList<>();
        for (String host : authority.split(",", -1)) {
            int colon = host.lastIndexOf(':');
            boolean hasPort = colon > host.lastIndexOf(']');
            names.add(hasPort ? host.substring(0, colon) : host);
            ports.add(hasPort ? host.substring(colon + 1) : "");
        }
        names = split(Objects.requireNonNullElse(parameters.remove("host"), String.join(",", names)));
        ports = split(Objects.requireNonNullElse(parameters.remove("port"), String.join(",", ports)));
        List<String> addresses = split(parameters.getOrDefault("hostaddr", ""));
        if (!fit(addresses, names)) {
            warn.accept(UrlWarning.ignoredValue("hostaddr", "one IP address for each host"));
            parameters.remove("hostaddr");
            addresses = List.of();
        }
        int count = Math.max(1, Math.max(names.size(), addresses.size()));
        if (ports.size() > 1 && ports.size() != count) {
            throw new Malformed("must have one port for each host, or one for all");
        }
        StringJoiner hosts = new StringJoiner(",");
        for (int i = 0; i < count; i++) {
            String port = at(ports, ports.size() == 1 ? 0 : i).strip().replaceFirst("^0+(?=\\d)", "");
            hosts.add(host(at(names, i), at(addresses, i)) + (port.isEmpty() ? "" : ":" + port));
        }
        return hosts.toString();
    }

    private static boolean fit(List<String> addresses, List<String> names) {
        return (names.isEmpty() || addresses.isEmpty() || names.size() == addresses.size())
                && addresses.stream()
                        .allMatch(each ->
                                each.isEmpty() || NetUtil.isValidIpV4Address(each) || NetUtil.isValidIpV6Address(each));
    }

    private static String host(String name, String address) {
        boolean socket = name.isEmpty() || name.startsWith("/") || name.startsWith("@");
        if (socket && address.isEmpty()) {
            throw new Malformed("must name a host to reach by TCP, such as 127.0.0.1; a Unix socket cannot be used");
        }
        String host = socket ? address : name;
        return host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host;
    }

    private static List<String> split(String list) {
        return list.isEmpty() ? List.of() : List.of(list.split(",", -1));
    }

    private static String at(List<String> list, int index) {
        return index < list.size() ? list.get(index) : "";
    }
}
