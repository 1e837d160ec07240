package dev.postrider.alert.recipient;

import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Size;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

@Schema(description = "Who is mailed when an application's endpoints fail.")
public record AlertsIn(
        @Schema(description = "Plain addresses, of at most 254 characters each.", examples = "[\"ops@example.com\"]")
        @NotNull
        @Size(max = AlertsIn.MOST_ADDRESSES)
        List<@NotNull String> emails) {
    public static final int MOST_ADDRESSES = 10;
}
