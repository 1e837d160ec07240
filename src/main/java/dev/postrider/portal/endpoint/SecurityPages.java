package dev.postrider.portal.endpoint;

import dev.postrider.base.error.ApiException;
import dev.postrider.base.text.Unseen;
import dev.postrider.endpoint.Endpoint;
import dev.postrider.endpoint.EndpointSecrets;
import dev.postrider.endpoint.SecretRotateIn;
import dev.postrider.endpoint.SigningState;
import dev.postrider.endpoint.legacy.LegacySignatureIn;
import dev.postrider.endpoint.legacy.LegacySignatureOut;
import dev.postrider.endpoint.legacy.LegacySignatures;
import dev.postrider.endpoint.oauth.EndpointOauth;
import dev.postrider.endpoint.oauth.GrantType;
import dev.postrider.endpoint.oauth.OauthIn;
import dev.postrider.endpoint.oauth.OauthOut;
import dev.postrider.endpoint.tls.EndpointTls;
import dev.postrider.endpoint.tls.MtlsOut;
import dev.postrider.portal.page.DisplayFormats;
import dev.postrider.portal.page.Form;
import dev.postrider.portal.page.FormBody;
import dev.postrider.portal.page.Frame;
import dev.postrider.portal.page.Html;
import dev.postrider.portal.page.NextPage;
import dev.postrider.portal.page.PageRequest;
import dev.postrider.portal.page.Question;
import dev.postrider.portal.page.Rendered;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.idempotency.Atomic;
import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Response;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

@Path("/portal")
@Html
@Produces(Html.TYPE)
@Atomic
public class SecurityPages {
    record Security(
            Frame frame,
            EndpointView view,
            SigningState signing,
            @Nullable LegacySignatureOut legacy,
            @Nullable OauthOut oauth,
            @Nullable MtlsOut identity,
            @Nullable String authority)
            implements TemplateInstance {}

    /** {@code rotation} is empty unless the secret has just been rotated. */
    record Secret(String key, SigningState signing, String rotation) implements TemplateInstance {}

    private static final String PAGE = PageRequest.ENDPOINT + "/security";

    private final PageRequest request;
    private final EndpointViews views;
    private final EndpointSecrets secrets;
    private final LegacySignatures legacy;
    private final EndpointOauth oauth;
    private final EndpointTls tls;

    SecurityPages(
            PageRequest request,
            EndpointViews views,
            EndpointSecrets secrets,
            LegacySignatures legacy,
            EndpointOauth oauth,
            EndpointTls tls) {
        this.request = request;
        this.views = views;
        this.secrets = secrets;
        this.legacy = legacy;
        this.oauth = oauth;
        this.tls = tls;
    }

    @GET
    @Path(PAGE)
    @Requires(Permission.VIEW)
    public Rendered show() {
        Endpoint endpoint = request.endpoint();
        return new Rendered(new Security(
                request.frame(),
                views.of(endpoint),
                views.signing(endpoint),
                legacy.show(endpoint).orElse(null),
                oauth.showWithoutSecrets(endpoint).orElse(null),
                tls.showIdentity(endpoint).orElse(null),
                endpoint.caCertificate));
    }

    /** Only when asked for, since each reading goes into the audit log. */
    @POST
    @Path(PAGE + "/secret")
    @Requires(Permission.VIEW_SECRETS)
    public Rendered reveal() {
        return secret(request.endpoint(), "");
    }

    /** Whoever may rotate a secret may also see it. */
    @POST
    @Path(PAGE + "/secret/rotate")
    @Requires(Permission.ROTATE_SECRETS)
    public Response rotate() {
        Endpoint endpoint = request.endpoint();
        Form form = request.form();
        SecretRotateIn in = form.fields()
                .text("key", "algorithm")
                .number("gracePeriodSeconds")
                .as(SecretRotateIn.class);
        boolean atOnce = Objects.equals(in.gracePeriodSeconds(), 0);
        if (!Question.isConfirmed(form)) {
            return Question.ask(rotationQuestion(endpoint, atOnce));
        }
        secrets.rotate(request.caller(), endpoint, in);
        String news = "Give your server this new secret." + (atOnce ? " The one before it has stopped signing." : "");
        return Response.ok(secret(endpoint, news)).build();
    }

    @POST
    @Path(PAGE + "/legacy")
    @Requires(Permission.MANAGE_ENDPOINTS)
    public Response setLegacy() {
        Form form = request.form();
        FormBody fields = form.fields().set("secret", legacySecret(form)).text("preset");
        if (!form.has("preset")) {
            fields.text("header", "signs", "encoding", "value", "eventHeader", "idHeader");
        }
        legacy.set(request.caller(), request.endpoint(), fields.as(LegacySignatureIn.class));
        return NextPage.stay("Additional signature saved.");
    }

    @POST
    @Path(PAGE + "/legacy/remove")
    @Requires(Permission.MANAGE_ENDPOINTS)
    public Response removeLegacy() {
        legacy.remove(request.caller(), request.endpoint());
        return NextPage.stay("Additional signature removed.");
    }

    @POST
    @Path(PAGE + "/oauth")
    @Requires(Permission.MANAGE_ENDPOINTS)
    public Response setOauth() {
        Form form = request.form();
        FormBody fields = form.fields()
                .set("grantType", form.has("refreshToken") ? GrantType.REFRESH_TOKEN : GrantType.CLIENT_CREDENTIALS)
                .text("authMethod", "clientId", "tokenUrl", "clientSecret", "refreshToken")
                .list("scopes");
        oauth.set(request.caller(), request.endpoint(), fields.as(OauthIn.class));
        return NextPage.stay("OAuth saved.");
    }

    @POST
    @Path(PAGE + "/oauth/remove")
    @Requires(Permission.MANAGE_ENDPOINTS)
    public Response removeOauth() {
        oauth.remove(request.caller(), request.endpoint());
        return NextPage.stay("OAuth removed.");
    }

    @POST
    @Path(PAGE + "/identity")
    @Requires(Permission.MANAGE_ENDPOINTS)
    public Response setIdentity() {
        tls.setIdentity(request.caller(), request.endpoint(), request.form().required("identity"));
        return NextPage.stay("Client certificate saved.");
    }

    @POST
    @Path(PAGE + "/identity/remove")
    @Requires(Permission.MANAGE_ENDPOINTS)
    public Response removeIdentity() {
        tls.removeIdentity(request.caller(), request.endpoint());
        return NextPage.stay("Client certificate removed.");
    }

    @POST
    @Path(PAGE + "/ca")
    @Requires(Permission.MANAGE_ENDPOINTS)
    public Response setCa() {
        tls.setCa(request.caller(), request.endpoint(), request.form().text("cert"));
        return NextPage.stay("Certificate authority saved.");
    }

    private Rendered secret(Endpoint endpoint, String rotation) {
        return new Rendered(
                new Secret(secrets.reveal(request.caller(), endpoint).key(), views.signing(endpoint), rotation));
    }

    private String rotationQuestion(Endpoint endpoint, boolean atOnce) {
        long requests = views.activity(endpoint, Activity.Range.DAY).attempts();
        return "Rotate the secret? "
                + (atOnce
                        ? "The old one stops signing at once, so your server cannot verify requests until it has the new one."
                        : "Your server must have the new one before the old one stops signing.")
                + " This endpoint got " + DisplayFormats.count(requests) + (requests == 1 ? " request" : " requests")
                + " in the last 24 hours.";
    }

    /** It is used as it is, so what was pasted along with it can be neither dropped nor let through. */
    private static String legacySecret(Form form) {
        try {
            return Unseen.refuse(form.exact("secret"));
        } catch (IllegalArgumentException e) {
            throw ApiException.invalidField("secret", e.getMessage() + ", or use the API if it is meant");
        }
    }
}
