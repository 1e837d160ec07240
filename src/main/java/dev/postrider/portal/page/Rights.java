package dev.postrider.portal.page;

import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Principal;

/** What a page may offer. It only hides: each route enforces its own permission. */
public record Rights(Principal principal) {
    public boolean manageEndpoints() {
        return principal.may(Permission.MANAGE_ENDPOINTS);
    }

    public boolean viewSecrets() {
        return principal.may(Permission.VIEW_SECRETS);
    }

    public boolean rotateSecrets() {
        return principal.may(Permission.ROTATE_SECRETS);
    }

    public boolean transform() {
        return principal.may(Permission.MANAGE_TRANSFORMATIONS);
    }

    public boolean resend() {
        return principal.may(Permission.CREATE_ATTEMPTS);
    }

    public boolean operate() {
        return principal instanceof Principal.Operator operator && !operator.readOnly();
    }

    public boolean manageOperators() {
        return principal.may(Permission.MANAGE_OPERATORS);
    }

    public boolean manageTenant() {
        return principal.may(Permission.MANAGE_TENANT);
    }
}
