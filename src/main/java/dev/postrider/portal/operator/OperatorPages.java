package dev.postrider.portal.operator;

import dev.postrider.base.paging.Page;
import dev.postrider.base.paging.PageQuery;
import dev.postrider.portal.page.Frame;
import dev.postrider.portal.page.Html;
import dev.postrider.portal.page.NextPage;
import dev.postrider.portal.page.PageRequest;
import dev.postrider.portal.page.Pager;
import dev.postrider.portal.page.Rendered;
import dev.postrider.portal.page.Validity;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.credential.OperatorIn;
import dev.postrider.tenancy.credential.OperatorOut;
import dev.postrider.tenancy.credential.OperatorTokens;
import dev.postrider.tenancy.idempotency.Atomic;
import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Response;
import java.time.Clock;
import java.util.List;
import org.jboss.resteasy.reactive.RestPath;

@Path("/portal")
@Html
@Produces(Html.TYPE)
@Atomic
public class OperatorPages {
    public record Line(OperatorOut operator, Validity validity) {}

    record Listing(Frame frame, List<Line> lines, Pager pager) implements TemplateInstance {}

    /** The only time that a token is shown. */
    record Issued(OperatorOut operator) implements TemplateInstance {}

    private static final String LIST = "operator/operators";

    private final PageRequest request;
    private final OperatorTokens tokens;
    private final Clock clock;

    OperatorPages(PageRequest request, OperatorTokens tokens, Clock clock) {
        this.request = request;
        this.tokens = tokens;
        this.clock = clock;
    }

    @GET
    @Path(LIST)
    @Requires(Permission.OPERATE)
    public Rendered list() {
        Page<Line> page = tokens.list(request.paged(new PageQuery()))
                .map(each -> new Line(each, Validity.of(each.revokedAt(), each.expiresAt(), clock.instant())));
        return new Rendered(new Listing(request.frame(), page.data(), request.pager(page)));
    }

    @POST
    @Path(LIST)
    @Requires(Permission.MANAGE_OPERATORS)
    public Rendered create() {
        OperatorIn in = request.form()
                .fields()
                .prose("name")
                .text("expiresAt")
                .flag("readOnly")
                .as(OperatorIn.class);
        return new Rendered(new Issued(tokens.create(request.actor(), in)));
    }

    @POST
    @Path(LIST + "/{operator}/revoke")
    @Requires(Permission.MANAGE_OPERATORS)
    public Response revoke(@RestPath String operator) {
        tokens.revoke(request.actor(), operator);
        return NextPage.stay("Token revoked.");
    }
}
