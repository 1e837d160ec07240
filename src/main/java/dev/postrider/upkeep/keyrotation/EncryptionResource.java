package dev.postrider.upkeep.keyrotation;

import dev.postrider.tenancy.access.CurrentCaller;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.idempotency.Atomic;
import dev.postrider.tenancy.task.TaskOut;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;

@Path("/admin/v1/encryption")
@Tag(name = "Encryption")
@Atomic
public class EncryptionResource {
    private final Reencryption reencryption;
    private final CurrentCaller caller;

    EncryptionResource(Reencryption reencryption, CurrentCaller caller) {
        this.reencryption = reencryption;
        this.caller = caller;
    }

    @POST
    @Path("reencrypt")
    @ResponseStatus(202)
    @Requires(Permission.OPERATE)
    @Operation(
            operationId = "admin.encryption.reencrypt",
            summary = "Move all secrets to the current key",
            description =
                    "A task. Once it has finished, the old key is no longer needed. 409 while a node still encrypts with another key.")
    public TaskOut reencrypt() {
        return reencryption.start(caller.actor());
    }
}
