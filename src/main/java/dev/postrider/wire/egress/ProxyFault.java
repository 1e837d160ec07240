package dev.postrider.wire.egress;

/** Why no request can pass through the egress proxy. */
public enum ProxyFault {
    UNKNOWN_NAME("its name does not resolve", "Check the host, and this machine's DNS"),
    UNREACHABLE("it accepts no connection", "Check that it runs, its host and port, and any firewall before it"),
    NO_ANSWER(
            "it accepts a connection but gives no answer",
            "Check its load, that it admits this machine, and whether the URL should start with http:// or socks5://"),
    WRONG_PROTOCOL(
            "it answers in another protocol",
            "Check the port, and whether the URL should start with http:// or socks5://"),
    LOGIN_REFUSED(
            "it wants credentials, or rejects ours",
            "Put user:password@ in the URL, percent-encoded, and have the proxy accept that login");

    private final String problem;
    private final String remedy;

    ProxyFault(String problem, String remedy) {
        this.problem = problem;
        this.remedy = remedy;
    }

    /** A clause about the proxy, for the operator. */
    public String problem() {
        return problem;
    }

    /** A sentence without its full stop. */
    public String remedy() {
        return remedy;
    }
}
