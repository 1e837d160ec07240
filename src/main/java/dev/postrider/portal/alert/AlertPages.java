package dev.postrider.portal.alert;

import dev.postrider.alert.recipient.AlertAddresses;
import dev.postrider.alert.recipient.AlertsOut;
import dev.postrider.alert.recipient.RecipientStatus;
import dev.postrider.base.error.ApiException;
import dev.postrider.base.settings.Settings;
import dev.postrider.portal.page.Badge;
import dev.postrider.portal.page.Frame;
import dev.postrider.portal.page.Html;
import dev.postrider.portal.page.Link;
import dev.postrider.portal.page.NextPage;
import dev.postrider.portal.page.PageRequest;
import dev.postrider.portal.page.Rendered;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.application.Application;
import dev.postrider.tenancy.idempotency.Atomic;
import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Response;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

@Path("/portal")
@Html
@Produces(Html.TYPE)
@Atomic
public class AlertPages {
    record Listing(
            Frame frame, String base, List<Line> lines, List<String> notes, boolean mailEnabled, String alertAfter)
            implements TemplateInstance {}

    public record Line(String email, Badge badge, boolean listed, boolean inMetadata) {}

    private static final String ALERTS = PageRequest.APP + "/alerts";

    private final PageRequest request;
    private final AlertAddresses addresses;
    private final Duration alertAfter;

    AlertPages(PageRequest request, AlertAddresses addresses, Settings settings) {
        this.request = request;
        this.addresses = addresses;
        this.alertAfter = settings.alertAfter();
    }

    @GET
    @Path(ALERTS)
    @Requires(Permission.VIEW)
    public Rendered alerts() {
        Application app = app();
        AlertsOut alerts = addresses.get(app);
        List<Line> lines = alerts.recipients().stream()
                .map(each -> new Line(
                        each.email(), badge(each.status()), alerts.emails().contains(each.email()), each.inMetadata()))
                .toList();
        List<String> notes = alerts.recipients().stream()
                .flatMap(each -> note(each.status()).stream())
                .distinct()
                .toList();
        return new Rendered(new Listing(
                request.frame(), Link.to(app) + "/alerts", lines, notes, alerts.mailEnabled(), inWords(alertAfter)));
    }

    @POST
    @Path(ALERTS)
    @Requires(Permission.MANAGE_ENDPOINTS)
    public Response addAddress() {
        addresses.add(request.caller(), app(), request.form().required("email"));
        return NextPage.stay("Address added.");
    }

    @POST
    @Path(ALERTS + "/remove")
    @Requires(Permission.MANAGE_ENDPOINTS)
    public Response removeAddress() {
        addresses.remove(request.caller(), app(), request.form().required("email"));
        return NextPage.stay("Address removed.");
    }

    private Application app() {
        Application app = request.app();
        if (app.operational) {
            throw ApiException.notFound("page");
        }
        return app;
    }

    private static Badge badge(RecipientStatus status) {
        return switch (status) {
            case ACTIVE -> new Badge("Gets alerts", Badge.Tone.GOOD);
            case UNCONFIRMED -> new Badge("Not confirmed", Badge.Tone.WARN);
            case UNSUBSCRIBED -> new Badge("Unsubscribed", Badge.Tone.PLAIN);
            case REJECTED -> new Badge("Rejected", Badge.Tone.BAD);
        };
    }

    private static Optional<String> note(RecipientStatus status) {
        return switch (status) {
            case ACTIVE -> Optional.empty();
            case UNCONFIRMED ->
                Optional.of(
                        "To confirm an address, follow the link that was mailed to it. For a new mail, remove it and add it again.");
            case UNSUBSCRIBED ->
                Optional.of(
                        "Only its reader can subscribe an address again, by the link at the end of an earlier mail.");
            case REJECTED ->
                Optional.of("The mail server refused the last mail to a rejected address. Check its spelling.");
        };
    }

    private static String inWords(Duration length) {
        for (ChronoUnit unit : List.of(ChronoUnit.DAYS, ChronoUnit.HOURS, ChronoUnit.MINUTES, ChronoUnit.SECONDS)) {
            if (length.toMillis() % unit.getDuration().toMillis() == 0) {
                long count = length.dividedBy(unit.getDuration());
                String units = unit.name().toLowerCase(Locale.ROOT);
                return count + " " + (count == 1 ? units.substring(0, units.length() - 1) : units);
            }
        }
        return length.toMillis() + " ms";
    }
}
