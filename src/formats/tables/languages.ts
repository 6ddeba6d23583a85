// The one table of foreign words. A heading is put into English word by word, and then read like any other.

/**
 * For English words, their Spanish, Portuguese, French, German, Italian and Chinese, without accents. A word with a
 * second meaning brings that along, and so stays a guess.
 */
const WORDS: Record<string, string> = {
  site: "sitio emplazamiento instalacion instalacao emplacement standort standorte sito sede 站点 站點 网点 设施 設施 选址",
  warehouse: "almacen bodega armazem entrepot lager magazzino 仓库 倉庫",
  depot: "deposito 配送中心",
  store: "tienda sucursal loja filial magasin filiale negozio 门店 門店",
  plant: "planta fabrica usine werk stabilimento impianto 工厂 工廠",
  candidate: "candidato candidata candidat kandidat 候选点 候选 候選 备选点",
  customer: "cliente clientes clienti kunde kunden 客户 客戶 顾客 顧客 需求点 需求點",
  origin: "origen origem origine depart quelle partenza desde von 起点 起點 出发地",
  destination: "destino arrivee ziel destinazione arrivo hasta nach 终点 終點 目的地",
  id: "identificador identifiant kennung identificativo 编号 編號",
  name: "nombre nome nom bezeichnung 名称 名稱 名字",
  code: "codigo codice 代码 代碼 编码",
  number: "numero nummer anzahl 序号",
  place: "lugar localidad ubicacion localidade lieu ort luogo localita 地点 地點 地名",
  city: "ciudad municipio cidade ville commune stadt gemeinde citta comune 城市",
  fixed: "fijo fijos fixo fixos fixe fixes fisso fissi 固定",
  opening: "apertura abertura ouverture eroffnung 开设 建设 建設",
  cost: "costo costos coste costes custo custos cout couts kosten costi 成本 费用 費用",
  "fixed cost": "fixkosten",
  "opening cost": "eroffnungskosten",
  "transport cost": "transportkosten 运费 運費",
  "unit cost": "stuckkosten",
  transport: "transporte trasporto 运输 運輸",
  rent: "alquiler aluguel aluguer loyer miete affitto 租金",
  demand: "demanda demande nachfrage bedarf domanda 需求量 需求",
  quantity: "cantidad quantidade quantite menge quantita 数量 數量",
  weight: "peso poids gewicht 权重 權重 重量",
  volume: "volumen",
  orders: "pedidos commandes bestellungen auftrage ordini 订单量 订单 訂單",
  population:
    "poblacion habitantes populacao habitants einwohner einwohnerzahl bevolkerung popolazione abitanti 人口数 人口",
  capacity: "capacidad capacidade capacite kapazitat capacita 容量",
  distance: "distancia entfernung distanz distanza 距离 距離",
  time: "tiempo tempo temps zeit fahrzeit duracion duracao duree dauer durata 时间 時間",
  minutes: "minutos minuten minuti 分钟 分鐘",
  km: "kilometros quilometros chilometri 公里 千米",
  latitude: "latitud latitudine breitengrad 纬度 緯度",
  longitude: "longitud longitudine langengrad laengengrad 经度 經度",
  "latitude width": "breite",
  "longitude length": "lange laenge",
  easting: "rechtswert ostwert 横坐标",
  northing: "hochwert nordwert 纵坐标",
  coordinate: "coordenada coordonnee koordinate coordinata 坐标 座標",
  density: "densidad densidade densite dichte densita 密度",
  annual: "anual annuel annuelle jahrlich jahrliche annuale annuo annua",
  monthly: "mensual mensal mensuel monatlich mensile",
  year: "ano annee jahr anno 年份",
  month: "mes mois monat mese",
  day: "dia jour giorno",
  per: "por par pro 每",
  units: "unidades unites einheiten stuck unita",
  total: "totale totaux totales gesamt summe gesamtsumme 合计 合計 总计 總計",
  sum: "suma soma somme somma",
  existing: "existente existant bestand bestehend esistente 现有 現有",
  required: "obligatorio obrigatorio obligatoire pflicht obbligatorio 必选",
  yes: "si sim oui ja wahr vrai verdadero verdadeiro vero 是",
  false: "nao non nein falsch faux falso 否",
};

const ENGLISH = new Map(
  Object.entries(WORDS).flatMap(([english, foreign]) =>
    foreign.split(" ").map((word): [string, string[]] => [word, english.split(" ")]),
  ),
);
const PARTICLES = new Set("of the de del della di do da dos du des der d l la le el 的".split(" "));

/** Chinese has no spaces, so its known words are cut out, the longest first. */
const CHINESE = new RegExp(
  [...ENGLISH.keys(), "的"]
    .filter((word) => word > "\u2e80")
    .sort((a, b) => b.length - a.length)
    .join("|"),
  "g",
);

export function withoutAccents(text: string): string {
  return /^[ -~]*$/.test(text)
    ? text
    : text.normalize("NFKD").replace(/\p{M}/gu, "").replace(CHINESE, " $& ");
}

/** Lower-case words without accents, in English and without particles. */
export function inEnglish(words: string[]): string[] {
  return words.flatMap((word, index) => {
    // Spanish for a name, but French for a number of something.
    if (word === "nombre" && words[index + 1] === "d") return ["number"];
    return ENGLISH.get(word) ?? (PARTICLES.has(word) && words.length > 1 ? [] : [word]);
  });
}

export const isForeign = (word: string): boolean => ENGLISH.has(word);

/** A quick test of whether a text may have one of these English words, in any language. */
export function mentions(words: string[]): (text: string) => boolean {
  const foreign = [...ENGLISH].filter(([, english]) => english.some((word) => words.includes(word)));
  const pattern = new RegExp([...words, ...foreign.map(([word]) => word)].join("|"), "i");
  return (text) => pattern.test(withoutAccents(text));
}
