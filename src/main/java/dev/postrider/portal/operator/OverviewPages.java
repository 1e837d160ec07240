package dev.postrider.portal.operator;

import dev.postrider.dispatch.status.InstallationStatus;
import dev.postrider.dispatch.status.StatusOut;
import dev.postrider.portal.page.Chart;
import dev.postrider.portal.page.DisplayFormats;
import dev.postrider.portal.page.Frame;
import dev.postrider.portal.page.Html;
import dev.postrider.portal.page.PageRequest;
import dev.postrider.portal.page.Rendered;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import java.util.List;

/** Not atomic, because the status must be measured outside a transaction. */
@Path("/portal")
@Html
@Produces(Html.TYPE)
public class OverviewPages {
    record Overview(Frame frame, StatusOut status, long acceptedInHour, Chart accepted, Chart attempts)
            implements TemplateInstance {}

    private final PageRequest request;
    private final InstallationStatus installation;

    OverviewPages(PageRequest request, InstallationStatus installation) {
        this.request = request;
        this.installation = installation;
    }

    @GET
    @Path("operator/overview")
    @Requires(Permission.OPERATE)
    public Rendered show() {
        StatusOut status = installation.current();
        List<StatusOut.Minute> hour = status.throughput();
        return new Rendered(new Overview(
                request.frame(),
                status,
                hour.stream().mapToLong(StatusOut.Minute::accepted).sum(),
                Chart.of(
                        hour.stream()
                                .map(each -> Chart.count(each.minute(), each.accepted(), "messages"))
                                .toList(),
                        DisplayFormats::count),
                Chart.of(
                        hour.stream()
                                .map(each ->
                                        Chart.attempts(each.minute(), each.succeededAttempts(), each.failedAttempts()))
                                .toList(),
                        DisplayFormats::count)));
    }
}
