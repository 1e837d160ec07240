package dev.postrider.tenancy.connector;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.postrider.base.id.IdKind;
import dev.postrider.base.text.Resources;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** Its instructions and its script are in the resources under {@code connectors}. */
@Schema(description = "A service for which a connector is built in.")
public enum ChatService {
    /** One message a second. */
    SLACK(ConnectorKind.SLACK, "Slack", 1),
    /** 30 a minute in a channel. */
    DISCORD(ConnectorKind.DISCORD, "Discord", 2),
    /** A workflow may post 25 cards in 300 seconds. It answers before it posts, so a refusal would not reach us. */
    TEAMS(ConnectorKind.TEAMS, "Microsoft Teams", 13);

    @JsonValue
    public final String wireName;

    public final ConnectorKind kind;
    public final String title;
    public final int intervalSeconds;
    private final String instructions;
    private final String transformation;

    ChatService(ConnectorKind kind, String title, int intervalSeconds) {
        this.wireName = kind.wireName;
        this.kind = kind;
        this.title = title;
        this.intervalSeconds = intervalSeconds;
        String files = "connectors/" + lowerName();
        this.instructions = Resources.text(files + ".md");
        this.transformation = Resources.text(files + ".js") + "\n" + Resources.text("connectors/summary.js");
    }

    public static Optional<ChatService> of(ConnectorKind kind) {
        return Stream.of(values()).filter(service -> service.kind == kind).findFirst();
    }

    /** It can be neither the id nor the uid of a tenant's connector. */
    public String id() {
        return IdKind.CONNECTOR.prefix() + lowerName();
    }

    public String description() {
        return "Posts each event to a channel, as readable text.";
    }

    public String instructions() {
        return instructions;
    }

    public String transformation() {
        return transformation;
    }

    private String lowerName() {
        return name().toLowerCase(Locale.ROOT);
    }
}
