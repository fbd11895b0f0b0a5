"""The fields of an agent: ISAAR(CPF), and what EAC-CPF adds to it."""

from ontology.fields.description import DUBLIN_CORE, FINDING_AID, ISAD
from ontology.fields.field import Field as F
from ontology.fields.field import Kind
from ontology.terms import FG, FOAF

TEXT, NOTE, DATE, LINK, PART = Kind.TEXT, Kind.NOTE, Kind.DATE, Kind.LINK, Kind.PART

# fmt: off
OF_AGENTS = (
    F("name", FOAF.name, TEXT, "Authorized form of name|სახელის ავტორიზებული ფორმა|השם המועדף|Нормативна форма імені"),
    F("parallel_name", FG.parallelName, TEXT, "Parallel form of name|სახელის პარალელური ფორმა|שם מקביל|Паралельна форма імені"),
    F("standardized_name", FG.standardizedName, TEXT, "Name by other rules|სახელი სხვა წესების მიხედვით|שם לפי כללים אחרים|Ім'я за іншими правилами"),
    F("other_name", FG.otherName, TEXT, "Other form of name|სახელის სხვა ფორმა|שם אחר|Інша форма імені"),
    F("entity_identifier", FG.entityIdentifier, TEXT, "Official identifier|ოფიციალური იდენტიფიკატორი|מזהה רשמי|Офіційний ідентифікатор"),
    F("existence_dates", FG.existenceDates, DATE, "Dates of existence|არსებობის თარიღები|תאריכי קיום|Дати існування"),
    F("agent_place", FG.agentPlace, TEXT, "Places|ადგილები|מקומות|Місця"),
    F("legal_status", FG.legalStatus, TEXT, "Legal status|სამართლებრივი სტატუსი|מעמד משפטי|Правовий статус"),
    F("function", FG.function, TEXT, "Functions and activities|ფუნქციები და საქმიანობა|תפקידים ופעילויות|Функції та діяльність"),
    F("occupation", FG.occupation, TEXT, "Occupation|პროფესია|עיסוק|Рід занять"),
    F("mandate", FG.mandate, NOTE, "Mandates and sources of authority|უფლებამოსილების საფუძველი|מקורות סמכות|Повноваження та їх джерела"),
    F("structure", FG.structure, NOTE, "Internal structure or genealogy|შიდა სტრუქტურა ან გენეალოგია|מבנה פנימי או אילן יוחסין|Внутрішня структура або генеалогія"),
    F("general_context", FG.generalContext, NOTE, "General context|ზოგადი კონტექსტი|הקשר כללי|Загальний контекст"),
    F("language_used", FG.languageUsed, TEXT, "Languages used|გამოყენებული ენები|שפות בשימוש|Уживані мови"),
    F("characteristic", FG.characteristic, TEXT, "Other characteristics|სხვა მახასიათებლები|מאפיינים אחרים|Інші ознаки"),
    F("related_agent", FG.relatedAgent, TEXT, "Related people and bodies|დაკავშირებული პირები და ორგანიზაციები|אישים וגופים קשורים|Пов'язані особи й установи"),
    F("related_work", FG.relatedWork, TEXT, "Related resources|დაკავშირებული რესურსები|משאבים קשורים|Пов'язані ресурси"),
    F("related_function", FG.relatedFunction, TEXT, "Related functions|დაკავშირებული ფუნქციები|תפקידים קשורים|Пов'язані функції"),
    F("record_id", FG.recordId, TEXT, "Authority record identifier|ავტორიტეტული ჩანაწერის იდენტიფიკატორი|מזהה רשומת הזהות|Ідентифікатор авторитетного запису"),
    F("other_record_id", FG.otherRecordId, TEXT, "Other record identifier|ჩანაწერის სხვა იდენტიფიკატორი|מזהה רשומה אחר|Інший ідентифікатор запису"),
    F("maintaining_agency", FG.maintainingAgency, TEXT, "Institution that keeps the record|ჩანაწერის მწარმოებელი დაწესებულება|המוסד האחראי לרשומה|Установа, що веде запис"),
    F("record_status", FG.recordStatus, TEXT, "Status of the record|ჩანაწერის სტატუსი|מצב הרשומה|Статус запису"),
    F("detail_level", FG.detailLevel, TEXT, "Level of detail|დეტალიზაციის დონე|רמת הפירוט|Рівень деталізації"),
    F("record_language", FG.recordLanguage, TEXT, "Language of the record|ჩანაწერის ენა|שפת הרשומה|Мова запису"),
    F("record_source", FG.recordSource, TEXT, "Sources|წყაროები|מקורות|Джерела"),
    # These two name members of staff.
    F("revision", FG.revision, TEXT, "Creation and revisions|შექმნა და რედაქტირება|יצירה ועדכונים|Створення та зміни", staff_only=True),
    F("maintenance_note", FG.maintenanceNote, NOTE, "Maintenance note|შენიშვნა ჩანაწერის წარმოებაზე|הערת תחזוקה|Примітка щодо ведення запису", staff_only=True),
)

# A value above stays plain text. Its dates, role, note and address stand beside it, in a part that
# names the field (fg:qualifies) and the value (rdf:value).
OF_QUALIFIERS = (
    F("qualifier", FG.qualifier, PART, "Details of one value of an agent"),
    F("staff_qualifier", FG.staffQualifier, PART, "Details of a value that only staff see", staff_only=True),
    F("qualifies", FG.qualifies, LINK, "Field whose value is qualified", single=True),
    F("qualifier_role", FG.valueRole, TEXT, "Role of the value, or type of the relation"),
    F("qualifier_type", FG.valueType, TEXT, "Type of the value, or of the related entity"),
    F("qualifier_vocabulary", FG.valueVocabulary, TEXT, "Vocabulary that the value is from"),
    F("qualifier_address", FG.valueAddress, TEXT, "Address of what the value names"),
    F("qualifier_start", FG.valueStart, TEXT, "Start, in ISO 8601"),
    F("qualifier_end", FG.valueEnd, TEXT, "End, in ISO 8601"),
)
# fmt: on

_SHARED_WITH_UNITS = {field.name: field for field in (*ISAD, *DUBLIN_CORE, *FINDING_AID)}
_BY_NAME = _SHARED_WITH_UNITS | {field.name: field for field in OF_AGENTS}

# Every field of an authority record in reading order, with its number in ISAAR(CPF) if it has one.
# The type of entity (5.1.1) is the agent's class.
ISAAR_NUMBERS = {
    "name": "5.1.2",
    "parallel_name": "5.1.3",
    "standardized_name": "5.1.4",
    "other_name": "5.1.5",
    "entity_identifier": "5.1.6",
    "existence_dates": "5.2.1",
    "history": "5.2.2",
    "agent_place": "5.2.3",
    "legal_status": "5.2.4",
    "function": "5.2.5",
    "occupation": "5.2.5",
    "mandate": "5.2.6",
    "structure": "5.2.7",
    "general_context": "5.2.8",
    "language_used": "",
    "characteristic": "",
    "subject": "",
    "place": "",
    "note": "",
    "digital_object": "",
    "related_agent": "5.3.1",
    "related_work": "6.1",
    "related_function": "",
    "record_id": "5.4.1",
    "other_record_id": "",
    "maintaining_agency": "5.4.2",
    "institution_code": "5.4.2",
    "rules": "5.4.3",
    "record_status": "5.4.4",
    "detail_level": "5.4.5",
    "revision": "5.4.6",
    "record_language": "5.4.7",
    "record_source": "5.4.8",
    "maintenance_note": "5.4.9",
    "staff_note": "",
}
AGENT_FIELDS = tuple(_BY_NAME[name] for name in ISAAR_NUMBERS)
