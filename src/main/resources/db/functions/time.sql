-- Due times are on the caller's clock, and come as p_now. Leases are on the database's.

create or replace function postrider.instant(p_epoch_millis bigint) returns timestamptz
language sql stable
return timestamptz 'epoch' + p_epoch_millis * interval '1 millisecond';

create or replace function postrider.lease_end() returns timestamptz
language sql stable
return statement_timestamp() + interval '20 seconds';
