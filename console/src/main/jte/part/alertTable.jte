@import java.util.List
@import org.rollcall.console.Picture
@import org.rollcall.console.web.Show
@import org.rollcall.schemas.Text
@import org.rollcall.schemas.avro.AlertEvent
@import org.rollcall.schemas.view.Alerts
@param Picture now
@param List<AlertEvent> alerts
@param String empty = "No alerts."
@if(alerts.isEmpty())
  <p class="empty">${empty}</p>
@else
  <table>
    <thead><tr><th>Severity</th><th>Alert</th><th>Where</th><th class="number">VRPs</th><th>Relying parties</th><th>Since</th></tr></thead>
    <tbody>
    @for(AlertEvent alert : alerts)
      <tr>
        <td>@template.part.level(Show.level(alert))</td>
        <td class="whole">
          <a class="strong" href="/alerts/${alert.getId()}">${alert.getCode()}</a>
          @if(!alert.getImpact().getWatched().isEmpty()) <span class="badge watched">★ watched</span>@endif
          @if(now.isSilenced(alert)) <span class="badge removed">silenced</span>@endif
        </td>
        <td class="uri">
          @if(alert.getCaKeyId() == null)${Show.uri(Alerts.subject(alert))}@else<a href="${Show.link(alert.getPublicationPoint())}">${Show.uri(alert.getPublicationPoint())}</a>@endif
        </td>
        <td class="number">${Show.number(alert.getImpact().getVrps())}</td>
        <td class="whole">${Show.loss(alert, now.time())}</td>
        <td class="whole note" title="${alert.getSince()}">${Show.relative(Text.seconds(alert.getSince()), now.time())}</td>
      </tr>
    @endfor
    </tbody>
  </table>
@endif
