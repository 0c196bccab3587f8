package io.dcatalyst.agent.service;

import io.dcatalyst.proto.LoadRequest;
import io.grpc.ForwardingServerCallListener.SimpleForwardingServerCallListener;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import java.util.OptionalInt;

/** Refuses a place in a graph that the agent could not prove to its neighbours. */
record PlaceCheck(OptionalInt provable) implements ServerInterceptor {
  @Override
  public <Q, R> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
    ServerCall.Listener<Q> service = next.startCall(call, headers);
    return provable.isEmpty() ? service : new Checked<>(call, service, provable.getAsInt());
  }

  private static final class Checked<Q> extends SimpleForwardingServerCallListener<Q> {
    private final ServerCall<Q, ?> call;
    private final int own;
    private boolean refused;

    Checked(ServerCall<Q, ?> call, ServerCall.Listener<Q> service, int own) {
      super(service);
      this.call = call;
      this.own = own;
    }

    @Override
    public void onMessage(Q message) {
      if (refused) {
        return;
      }
      if (message instanceof LoadRequest load && load.hasJob() && load.getJob().getAgent() != own) {
        refused = true;
        // The service drops whatever the call has loaded so far.
        super.onCancel();
        String problem =
            "the cluster file lists as agent "
                + load.getJob().getAgent()
                + " the one whose certificate names agent-"
                + own
                + "; list the agents in the order of their certificates";
        call.close(Status.INVALID_ARGUMENT.withDescription(problem), new Metadata());
      } else {
        super.onMessage(message);
      }
    }

    @Override
    public void onHalfClose() {
      if (!refused) {
        super.onHalfClose();
      }
    }
  }
}
