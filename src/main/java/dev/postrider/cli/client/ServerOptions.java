package dev.postrider.cli.client;

import dev.postrider.base.embedded.EmbeddedPostgres;
import dev.postrider.base.settings.OperatorUrl;
import dev.postrider.base.settings.Setting;
import dev.postrider.base.settings.Settings;
import dev.postrider.base.settings.Variables;
import dev.postrider.base.text.Unseen;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The options that say which server to call and with what token. By default it is the one on this machine. */
@Command
public final class ServerOptions {
    /** Where {@code demo} keeps its data, unless it is told otherwise. */
    public static final String DEMO_DATA_DIR = ".postrider-demo";

    private static final Variables ENVIRONMENT = System::getenv;

    @Option(
            names = "--url",
            paramLabel = "URL",
            description =
                    "The server. By default POSTRIDER_URL, or else POSTRIDER_HOST and POSTRIDER_PORT, which for an operator POSTRIDER_ADMIN_PORT replaces.")
    private @Nullable String url;

    @Option(
            names = "--token",
            paramLabel = "TOKEN",
            description =
                    "An operator's token, by default POSTRIDER_OPERATOR_TOKEN, POSTRIDER_ADMIN_TOKEN or the local data folder's; or, for a tenant's commands such as send and listen, an API key, by default POSTRIDER_API_KEY.")
    private @Nullable String token;

    public ApiClient asOperator() {
        URI server = givenUrl().orElseGet(() -> OperatorUrl.of(ENVIRONMENT));
        return new ApiClient(
                server,
                Optional.ofNullable(token)
                        .or(() -> variable("POSTRIDER_OPERATOR_TOKEN"))
                        .or(() -> ENVIRONMENT.given(Setting.ADMIN_TOKEN))
                        // This machine's token is not for another's server.
                        .or(() -> isLocal(server) ? storedAdminToken() : Optional.empty())
                        .orElseThrow(
                                () -> new CommandFailure(
                                        Exit.UNAUTHORIZED,
                                        "This needs the admin token or an operator token. Set POSTRIDER_ADMIN_TOKEN or POSTRIDER_OPERATOR_TOKEN, or POSTRIDER_DATA_DIR to a local server's data folder.")));
    }

    public ApiClient asTenant() {
        return new ApiClient(
                givenUrl().orElseGet(() -> Settings.localUrl(ENVIRONMENT)),
                Optional.ofNullable(token)
                        .or(() -> variable("POSTRIDER_API_KEY"))
                        .orElseThrow(() -> new CommandFailure(
                                Exit.UNAUTHORIZED,
                                "This needs an API key. Set POSTRIDER_API_KEY; `postrider key create` makes one.")));
    }

    private Optional<URI> givenUrl() {
        return Optional.ofNullable(url)
                .or(() -> variable("POSTRIDER_URL"))
                .map(given -> Settings.baseUrl(Unseen.trim(given))
                        .orElseThrow(() -> new CommandFailure(
                                Exit.USAGE,
                                "The server's URL must be like http://127.0.0.1:8071, without credentials or a query"
                                        + Unseen.hint(given) + ".")));
    }

    private static boolean isLocal(URI server) {
        return server.equals(OperatorUrl.of(ENVIRONMENT))
                || Set.of("localhost", "127.0.0.1", "[::1]").contains(server.getHost());
    }

    private static Optional<String> storedAdminToken() {
        Path folder = Settings.dataDir(ENVIRONMENT);
        if (ENVIRONMENT.given(Setting.DATA_DIR).isEmpty()
                && EmbeddedPostgres.runningUrl(folder).isEmpty()
                && EmbeddedPostgres.runningUrl(Path.of(DEMO_DATA_DIR)).isPresent()) {
            folder = Path.of(DEMO_DATA_DIR);
        }
        try {
            return Optional.of(Files.readString(EmbeddedPostgres.adminTokenFile(folder)));
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    private static Optional<String> variable(String name) {
        return Optional.ofNullable(ENVIRONMENT.get(name)).filter(value -> !value.isBlank());
    }
}
