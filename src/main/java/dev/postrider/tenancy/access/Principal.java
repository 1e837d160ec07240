package dev.postrider.tenancy.access;

import dev.postrider.base.share.Account;

/** Whom a request's credentials belong to. */
public sealed interface Principal permits Principal.Operator, Caller {
    /** The key of the principal in a request's routing context. */
    String KEY = "postrider.principal";

    Actor actor();

    boolean may(Permission permission);

    /** Whose share of the node its requests use. */
    Account account();

    default boolean isLink() {
        return actor().type() == Actor.Type.PORTAL_TOKEN;
    }

    default void require(Permission permission) {
        if (!may(permission)) {
            throw permission.refusal();
        }
    }

    /** The holder of the admin token. */
    record Operator() implements Principal {
        @Override
        public Actor actor() {
            return Actor.OPERATOR;
        }

        @Override
        public Account account() {
            return new Account("operator", "requests");
        }

        @Override
        public boolean may(Permission permission) {
            return permission == Permission.OPERATE;
        }
    }
}
