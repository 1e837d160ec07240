/** Operational webhooks: messages to a tenant about its own endpoints, deliveries and tasks. */
@NullMarked
package dev.postrider.outbox.operational;

import org.jspecify.annotations.NullMarked;
