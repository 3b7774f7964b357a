@import java.util.List
@import org.rollcall.console.Census
@import org.rollcall.console.Health
@import org.rollcall.console.Picture
@import org.rollcall.console.api.Query
@import org.rollcall.console.web.Charts
@import org.rollcall.console.web.Show
@import org.rollcall.schemas.Text
@import org.rollcall.schemas.avro.AlertEvent
@import org.rollcall.schemas.view.AlertCode
@import org.rollcall.schemas.view.Alerts
@import org.rollcall.schemas.view.Ca
@param Picture now
@param boolean caughtUp
!{Census census = now.census();}
!{List<AlertEvent> open = now.open().stream().filter(Alerts::isAboveInfo).toList();}
!{long critical = open.stream().filter(alert -> Alerts.rank(alert) == 2).count();}
!{long watched = open.stream().filter(alert -> !alert.getImpact().getWatched().isEmpty()).count();}
!{Charts.Chart chart = Charts.opened(now, 110);}
@template.part.layout(title = open.isEmpty() ? "Overview" : "(" + open.size() + ") Overview", section = "Overview", live = true, content = @`
  <div class="banner ${critical > 0 ? "critical" : !open.isEmpty() ? "warning" : caughtUp ? "current" : "pending"}">
    <div class="row">
      <h1>
        @if(!open.isEmpty())${Show.sign(open.get(0).getSeverity())} ${Text.count(open.size(), "open alert")}@if(critical > 0), ${critical} critical@endif
        @elseif(caughtUp)✓ Every publication point matches its manifest
        @else○ Catching up@endif
      </h1>
      <span class="note">${caughtUp ? "" : "Not caught up · "}as of ${Show.time(now.time())}</span>
    </div>
    @if(!open.isEmpty())
      <p class="wrap">Worst: <a class="strong" href="/alerts/${open.get(0).getId()}">${open.get(0).getCode()}</a> at ${Alerts.subject(open.get(0))}. ${AlertCode.adviceFor(open.get(0).getCode())}</p>
    @endif
  </div>
  <div class="figures">
    <a href="/points"><b>${Show.number(census.publicationPoints())}</b>publication points</a>
    <a href="/points"><b>${Show.number(census.all().troubled())}</b>CAs failing, ${Show.number(census.all().of(Health.SUSPECT))} suspect</a>
    <div><b>${Show.number(census.vrps())}</b>usable VRPs</div>
    <a href="/alerts?watched=true"><b class="${watched > 0 ? "ink critical" : ""}">${watched}</b>${watched == 1 ? "alert touches" : "alerts touch"} your watch list</a>
  </div>
  <section>
    <div class="row"><h2>Open alerts by impact</h2><a href="/alerts">All ${Show.number(now.view().alerts().size())}, with notices</a></div>
    @template.part.alertTable(now, open.stream().limit(10).toList(), "Nothing needs attention.")
  </section>
  <div class="columns">
    <section>
      <h2>Trust anchors</h2>
      <ul class="tallies">@for(var anchor : census.anchors().entrySet())@template.part.tally(anchor.getKey(), "/points?trustAnchor=" + Query.encode(anchor.getKey()), anchor.getValue())@endfor</ul>
      <div class="row later"><h2>Alerts opened</h2><span class="note"><span class="key warning">■</span> warning, above <span class="key critical">■</span> critical · peak ${chart.peak()}</span></div>
      <svg class="plot" width="100%" height="110" role="img" aria-label="Alerts opened over time">
        @for(Charts.Box box : chart.boxes())<rect class="${box.kind()}" x="${box.x()}" y="${box.y()}" width="${box.width()}" height="${box.height()}"><title>${box.title()}</title></rect>@endfor
      </svg>
      @if(now.time() > 0)<div class="row note"><span>${Show.relative(chart.from(), now.time())}</span><span>now</span></div>@endif
    </section>
    <section>
      <div class="row"><h2>Repositories</h2><a href="/repositories">All ${census.repositories().size()}</a></div>
      <ul class="tallies">
        @for(var entry : Show.repositories(now).stream().limit(6).toList())
          @template.part.tally(Show.uri(entry.getKey()), "/points?repository=" + Query.encode(entry.getKey()), entry.getValue(), Show.conditions(now, entry.getKey()))
        @endfor
      </ul>
    </section>
  </div>
  <section>
    <h2>Expiring next</h2>
    <table>
      <thead><tr><th>State</th><th>Manifest</th><th class="number">VRPs</th><th>Runs out</th></tr></thead>
      <tbody>
      @for(Ca ca : census.expiring())
        <tr>
          <td>@template.part.health(Health.of(now.tree(), ca))</td>
          <td class="uri"><a href="${Show.link(ca.point())}">${Show.uri(ca.point())}${ca.status().getManifest()}</a></td>
          <td class="number">${Show.number(now.tree().payloads(ca).size())}</td>
          <td class="whole" title="${Show.time(ca.usableUntil())}">${Show.relative(ca.usableUntil(), now.time())}</td>
        </tr>
      @endfor
      </tbody>
    </table>
  </section>
`)
