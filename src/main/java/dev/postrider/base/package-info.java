/** What everything else stands on. It knows nothing of tenants or webhooks. */
@NullMarked
package dev.postrider.base;

import org.jspecify.annotations.NullMarked;
