@import java.util.List
@import org.rollcall.console.Health
@import org.rollcall.console.Picture
@import org.rollcall.console.api.Query
@import org.rollcall.console.web.Show
@import org.rollcall.schemas.avro.Condition
@import org.rollcall.schemas.avro.RepositoryStatus
@param Picture now
@template.part.layout(title = "Repositories", section = "Repositories", live = true, content = @`
  <h1>Repositories</h1>
  <section>
    <table>
      <thead><tr><th>State</th><th>Repository</th><th class="number">CAs</th><th class="number">Failing</th><th>Fetched by</th><th>Last success</th></tr></thead>
      <tbody>
      @for(var entry : Show.repositories(now))
        !{RepositoryStatus status = now.view().repositories().getOrDefault(entry.getKey(), now.view().repositories().get("local"));}
        !{List<Condition> conditions = Show.conditions(now, entry.getKey());}
        <tr>
          <td>
            @if(status == null)@template.part.health(Health.PENDING)
            @elseif(conditions.isEmpty())<span class="badge current">✓ fetched</span>
            @else @for(Condition condition : conditions)<span class="badge warning">▲ ${condition.getCode()}</span>@endfor
            @endif
          </td>
          <td>
            <a class="uri" href="/points?repository=${Query.encode(entry.getKey())}">${entry.getKey()}</a>
            @for(Condition condition : conditions)<div class="note wrap">${Show.text(condition.getDetail())}</div>@endfor
          </td>
          <td class="number" data-label="CAs">${Show.number(entry.getValue().total())}</td>
          <td class="number" data-label="Failing">${Show.number(entry.getValue().troubled())}</td>
          <td>${status == null ? "" : status.getVia()}</td>
          <td class="whole note" data-label="Last success">${Show.time(status == null ? 0 : status.getLastSuccess())}</td>
        </tr>
      @endfor
      </tbody>
    </table>
  </section>
  @if(!Show.peers(now).isEmpty())
    <section>
      <h2>Peers</h2>
      <table>
        <thead><tr><th>State</th><th>Peer</th><th>Last heard</th></tr></thead>
        <tbody>
        @for(RepositoryStatus peer : Show.peers(now))
          !{String name = peer.getRepository().substring("peer:".length());}
          !{boolean differs = now.view().alerts().values().stream().anyMatch(alert -> alert.getSubject().contains(" " + peer.getRepository() + " ") || alert.getEvent().getDetail().contains("at the peer " + name + "."));}
          <tr>
            <td>
              @if(!peer.getConditions().isEmpty())<span class="badge pending">○ not compared</span>
              @elseif(differs)<span class="badge warning">▲ disagrees</span>
              @else<span class="badge current">✓ no lasting difference</span>@endif
            </td>
            <td>
              <b>${name}</b>
              <div class="note wrap">${Show.text(peer.getConditions().isEmpty() ? peer.getVia() : peer.getConditions().get(0).getDetail())}</div>
            </td>
            <td class="whole note" data-label="Last heard">${Show.time(peer.getLastSuccess())}</td>
          </tr>
        @endfor
        </tbody>
      </table>
    </section>
  @endif
`)
