/** Opens connections to PostgreSQL: the choice of a server, and what libpq does and the JDBC driver does not. */
@NullMarked
package dev.postrider.base.connection;

import org.jspecify.annotations.NullMarked;
