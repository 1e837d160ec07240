-- Runs the definitions that SqlFunctions has put in a setting. As one string, since the driver cannot tell where a
-- BEGIN ATOMIC body ends.
do $$
declare
    -- Every node calls this one, and no role that may only send does.
    v_model pg_proc := (select p from pg_proc p
                        where pronamespace = 'postrider'::regnamespace and proname = 'accept' order by oid limit 1);
    v_known oid[] := array(select oid from pg_proc where pronamespace = v_model.pronamespace);
    v_function regprocedure;
    v_caller oid;
begin
    -- Old functions call new ones, so those need the same owner and callers, whichever role is upgrading.
    execute format('set local role %s', v_model.proowner::regrole);
    execute current_setting('postrider.definitions');

    for v_function in select oid from pg_proc where pronamespace = v_model.pronamespace and oid <> all(v_known) loop
        -- PostgreSQL lets everyone execute a new function, and roles that may call postrider.send can see the schema.
        execute format('revoke execute on function %s from public', v_function);
        for v_caller in select grantee from aclexplode(coalesce(v_model.proacl, acldefault('f', v_model.proowner))) loop
            execute format('grant execute on function %s to %s', v_function,
                           case when v_caller = 0 then 'public' else v_caller::regrole::text end);
        end loop;
    end loop;
end
$$;
