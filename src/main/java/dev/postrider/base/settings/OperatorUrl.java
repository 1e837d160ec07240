package dev.postrider.base.settings;

import java.net.URI;

/** Where this machine reaches the server with an operator's credential. */
public final class OperatorUrl {
    private OperatorUrl() {}

    public static URI of(Settings settings) {
        return UrlParsers.local(settings.host(), settings.adminPort().orElse(settings.port()));
    }

    /** Needs no setting but the host and the ports. */
    public static URI of(Variables variables) {
        URI main = Settings.localUrl(variables);
        try {
            return variables
                    .given(Setting.ADMIN_PORT)
                    .map(port ->
                            UrlParsers.local(UrlParsers.host(main.getHost()), ValueParsers.number(port, 1, 65_535)))
                    .orElse(main);
        } catch (Malformed e) {
            throw new BadSetting(Setting.ADMIN_PORT, e.fault());
        }
    }
}
