"""The fields of a Ukrainian archival electronic document (AED) that no other standard has."""

from ontology.fields.field import Field as F
from ontology.fields.field import Kind
from ontology.terms import FG, FOAF

TEXT, NOTE, PART, NUMBER = Kind.TEXT, Kind.NOTE, Kind.PART, Kind.NUMBER

# fmt: off
OF_DOCUMENTS = (
    F("text_index", FG.textIndex, NOTE, "Beginning of the text|ტექსტის დასაწყისი|תחילת הטקסט|Початок тексту"),
    F("retention", FG.retention, TEXT, "Retention period|შენახვის ვადა|תקופת שמירה|Термін зберігання"),
    F("dkud_code", FG.dkudCode, TEXT, "Kind of document in DK 010-98|სახეობის კოდი (DK 010-98)|קוד סוג המסמך (DK 010-98)|Код виду за ДКУД"),
    F("type_code", FG.typeCode, TEXT, "Document type code|დოკუმენტის ტიპის კოდი|קוד טיפוס המסמך|Код типу документа"),
    F("structure_code", FG.structureCode, TEXT, "Structure code|სტრუქტურის კოდი|קוד מבנה|Код структури"),
    F("restriction_code", FG.restrictionCode, TEXT, "Access restriction code|წვდომის შეზღუდვის კოდი|קוד הגבלת גישה|Код обмеження доступу"),
    F("operating_system", FG.operatingSystem, TEXT, "Operating system|ოპერაციული სისტემა|מערכת הפעלה|Операційна система"),
    F("stated_format", FG.statedFormat, TEXT, "Stated file format|მითითებული ფორმატი|פורמט מוצהר|Назва формату"),
    F("stated_format_version", FG.statedFormatVersion, TEXT, "Version of the format|ფორმატის ვერსია|גרסת הפורמט|Версія формату"),
    F("character_set", FG.characterSet, TEXT, "Character encoding|სიმბოლოების კოდირება|קידוד תווים|Кодування символів"),
    F("signature_standard", FG.signatureStandard, TEXT, "Signature standard|ხელმოწერის სტანდარტი|תקן החתימה|Стандарт електронного підпису"),
    F("edrpou", FG.edrpou, TEXT, "EDRPOU code|EDRPOU კოდი|קוד EDRPOU|Код ЄДРПОУ"),
    F("metadata_index", FG.metadataIndex, TEXT, "Registration index of the metadata|მეტამონაცემების სარეგისტრაციო ინდექსი|מספר רישום המטא-דאטה|Реєстраційний індекс метаданих"),
    F("metadata_date", FG.metadataDate, TEXT, "Registration date of the metadata|მეტამონაცემების რეგისტრაციის თარიღი|תאריך רישום המטא-דאטה|Дата реєстрації метаданих"),
)

# What a delivery says of an agent stays with the document, since addresses and posts change.
OF_DELIVERIES = (
    F("metadata_maker", FG.metadataMaker, PART, "Institution that made the metadata|მეტამონაცემების შემქმნელი დაწესებულება|המוסד שיצר את המטא-דאטה|Установа, що створила метадані"),
    F("responsible_official", FG.responsibleOfficial, PART, "Official responsible for the metadata|მეტამონაცემებზე პასუხისმგებელი პირი|האחראי למטא-דאטה|Відповідальна службова особа", staff_only=True),
    F("party", FG.party, PART, "Details of a person or body mentioned|მოხსენიებული პირის მონაცემები|פרטי אדם או גוף מוזכר|Дані згаданої особи чи установи", staff_only=True),
    # These repeat the subjects, and would give away one that is closed.
    F("worded_keywords", FG.wordedKeywords, TEXT, "Keywords as worded|საკვანძო სიტყვები დედნის მიხედვით|מילות מפתח כלשונן|Ключові слова, як подано", staff_only=True),
)

OF_PARTS = (
    F("party_agent", FG.partyAgent, Kind.AGENT, "Agent"),
    F("party_role", FG.partyRole, TEXT, "Role"),
    F("full_name", FG.fullName, TEXT, "Full name"),
    F("short_name", FG.shortName, TEXT, "Short name"),
    F("legal_form", FG.legalForm, TEXT, "Legal form"),
    F("registration_number", FG.registrationNumber, TEXT, "State registration number"),
    F("tax_number", FG.taxNumber, TEXT, "Tax number of a body"),
    F("department", FG.department, TEXT, "Department"),
    F("post", FG.post, TEXT, "Post"),
    F("family_name", FOAF.familyName, TEXT, "Surname"),
    F("given_name", FOAF.givenName, TEXT, "First name"),
    F("patronymic", FG.patronymic, TEXT, "Patronymic"),
    F("postal_address", FG.postalAddress, PART, "Address"),
    F("street", FG.street, TEXT, "Street"),
    F("house", FG.house, TEXT, "House"),
    F("building", FG.building, TEXT, "Building"),
    F("flat", FG.flat, TEXT, "Flat or office"),
    F("settlement", FG.settlement, TEXT, "Settlement"),
    F("district", FG.district, TEXT, "District"),
    F("region", FG.region, TEXT, "Region"),
    F("postcode", FG.postcode, TEXT, "Postcode"),
    F("postbox", FG.postbox, TEXT, "Post office box"),
    F("address_remainder", FG.addressRemainder, TEXT, "Rest of the address"),
    F("contact", FG.contact, PART, "Electronic contact"),
    F("contact_type", FG.contactType, TEXT, "Type of contact"),
    F("group_number", FG.groupNumber, NUMBER, "Number of the group that it was delivered in"),
    F("item_number", FG.itemNumber, NUMBER, "Number within its group"),
    F("payload_role", FG.payloadRole, TEXT, "Role of the file"),
    F("validator", FG.validator, PART, "Official who checked the signature", staff_only=True),
    F("checked_index", FG.checkedIndex, TEXT, "Registration index of the document checked", staff_only=True),
    F("authenticity", FG.authenticity, TEXT, "Signature: 0 invalid, 1 valid, 2 cannot be established"),
)
# fmt: on
