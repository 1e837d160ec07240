package dev.postrider.portal.tenant;

import dev.postrider.base.error.ApiException;
import dev.postrider.base.paging.Page;
import dev.postrider.base.paging.PageQuery;
import dev.postrider.portal.page.Form;
import dev.postrider.portal.page.Frame;
import dev.postrider.portal.page.Html;
import dev.postrider.portal.page.NextPage;
import dev.postrider.portal.page.PageRequest;
import dev.postrider.portal.page.Pager;
import dev.postrider.portal.page.Rendered;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.credential.ApiKeyIn;
import dev.postrider.tenancy.credential.ApiKeyOut;
import dev.postrider.tenancy.credential.ApiKeyRotateIn;
import dev.postrider.tenancy.credential.ApiKeys;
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
public class KeyPages {
    record Listing(Frame frame, List<KeyRow> rows, Pager pager) implements TemplateInstance {}

    /** The only time that a token is shown. */
    public record Issued(ApiKeyOut key) implements TemplateInstance {}

    private final PageRequest request;
    private final ApiKeys keys;
    private final Clock clock;

    KeyPages(PageRequest request, ApiKeys keys, Clock clock) {
        this.request = request;
        this.keys = keys;
        this.clock = clock;
    }

    @GET
    @Path("tenant/keys")
    @Requires(Permission.MANAGE_KEYS)
    public Rendered list() {
        Page<KeyRow> page = keys.list(request.caller(), request.paged(new PageQuery()))
                .map(key -> KeyRow.of(key, request.actor(), clock.instant()));
        return new Rendered(new Listing(request.frame(), page.data(), request.pager(page)));
    }

    @POST
    @Path("tenant/keys")
    @Requires(Permission.MANAGE_KEYS)
    public Rendered create() {
        Form form = request.form();
        if (form.list("scopes").isEmpty()) {
            // The API would take that to mean all of the caller's own.
            throw ApiException.invalidField("scopes", "choose at least one");
        }
        return new Rendered(new Issued(keys.create(
                request.caller(),
                form.fields()
                        .prose("name")
                        .text("expiresAt")
                        .list("scopes", "appIds")
                        .flag("requireSignature")
                        .as(ApiKeyIn.class))));
    }

    @POST
    @Path("tenant/keys/{key}/rotate")
    @Requires(Permission.MANAGE_KEYS)
    public Rendered rotate(@RestPath String key) {
        return new Rendered(new Issued(keys.rotate(request.caller(), key, new ApiKeyRotateIn(null))));
    }

    @POST
    @Path("tenant/keys/{key}/revoke")
    @Requires(Permission.MANAGE_KEYS)
    public Response revoke(@RestPath String key) {
        keys.revoke(request.caller(), key);
        return NextPage.stay("Key revoked.");
    }
}
